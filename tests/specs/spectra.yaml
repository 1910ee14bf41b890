# A synthetic product, whose spectra are objects of LINES and LINE_SAMPLES.
language: 1
package: spectra
product: {title: Synthetic spectra, format: attached}
revisions: [{id: 1}, {id: 2}]
label: {}
tables:
  TABLE:
    binary: true
    columns:
      - {name: SCAN, format: MSB_INTEGER*2}
  RADIANCE:
    binary: true
    lines_of_samples: true
    keywords: {VALUE_KIND: RADIANCE}
    columns:
      - name: RADIANCE
        format: {1: MSB_UNSIGNED_INTEGER*2, 2: LSB_INTEGER*4}
        items: 3
        unit: W
        scale: 0.5
        fill: 999
  QUALITY:
    binary: true
    lines_of_samples: true
    columns:
      - {name: DEAD, format: MSB_UNSIGNED_INTEGER*2, part_of: QUALITY, bits: [1, 1], items: 3}
      - {name: GAIN, format: MSB_UNSIGNED_INTEGER*2, part_of: QUALITY, bits: [15, 16], items: 3}
  DARK:
    binary: true
    lines_of_samples: true
    prefix: 2
    suffix: 1
    columns:
      - name: DARK
        format: MSB_UNSIGNED_INTEGER*1
        items: 2
        mask: 2#1111#
        erratum: {label_says: {SCALING_FACTOR: 8}, reason: The counts are not scaled.}
