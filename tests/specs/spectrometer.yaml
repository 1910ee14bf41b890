# A synthetic spectrometer, whose tables share dimensions. Its two detectors overlap.
language: 1
package: spectrometer
product: {title: A synthetic spectrometer}
revisions: [{id: "1"}, {id: "2"}]
files: {table: .DAT}
label:
  VERSION: {constant: {"1": A, "2": B}}
tables:
  TABLE:
    binary: true
    columns:
      - {name: CLOCK, format: MSB_INTEGER*4, unit: s}
      - {name: LATITUDE, format: IEEE_REAL*8, unit: deg}
  BANDS:
    binary: true
    columns:
      - {name: WAVELENGTH, format: MSB_UNSIGNED_INTEGER*2, items: 5, scale: 0.5, unit: nm}
      - {name: SLIT, format: MSB_INTEGER*2}
  SPECTRA:
    binary: true
    columns:
      - {name: REFLECTANCE, format: MSB_INTEGER*2, items: 5, scale: 0.25, fill: -1}
  QUALITY:
    since: "2"
    binary: true
    columns:
      - {name: DEAD, format: MSB_UNSIGNED_INTEGER*1, items: 5, codes: {0: alive, 1: dead pixel}}
  NOTES:
    binary: true
    columns:
      - {name: MODE, format: MSB_INTEGER*2}
dimensions:
  observation: {rows: [TABLE, SPECTRA, QUALITY], coordinate: CLOCK}
  band: {items: [SPECTRA, QUALITY], coordinate: BANDS/WAVELENGTH}
plot:
  - {y: SPECTRA/REFLECTANCE, leave_out: [QUALITY/DEAD]}
