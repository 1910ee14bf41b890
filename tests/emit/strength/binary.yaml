# A synthetic product of binary rows.
language: 1
package: strength_binary
product: {title: A synthetic binary product}
revisions: [{id: a}, {id: b}]
files: {table: .DAT}
label:
  PDS_VERSION_ID: {constant: PDS3, quoted: false}
  FIRST_CLOCK: {equals: {first: CLOCK}}
  MD5_CHECKSUM: {equals: {md5: TABLE}, since: b}
tables:
  TABLE:
    binary: true
    prefix: 2
    suffix: 1
    after: 1
    columns:
      - {name: CLOCK, format: {a: MSB_UNSIGNED_INTEGER*4, b: LSB_UNSIGNED_INTEGER*8}, unit: s}
      - {name: MODE, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [1, 3], codes: {0: idle, 5: busy}}
      - {name: TRIM, format: MSB_INTEGER*2, part_of: STATUS, bits: [4, 7], range: [-6, 6]}
      - {name: LAMPS, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [9, 10], items: 2, bit_offset: 2}
      - {name: ALARM, format: MSB_UNSIGNED_INTEGER*1, part_of: FLAGS, bits: [2, 2]}
      - {name: ROW, format: LSB_UNSIGNED_INTEGER*2, mask: 16#1FF#}
      - {name: VOLTS, format: MSB_INTEGER*2, scale: 0.5, offset: 10, fill: [16#8000#, 32767], unit: V, before: 1}
      - {name: FLUX, format: PC_REAL*4, fill: -1.0e+32, fill_roles: invalid}
      - {name: X, format: MSB_INTEGER*2}
      - {name: Y, format: MSB_INTEGER*2}
      - {name: RANGE, format: IEEE_REAL*8, unit: {a: tick, b: tock}, unit_factor: 4, unit_offset: 3, physical_range: [0, 1000]}
      - {name: GRADE, format: MSB_INTEGER*1, codes: {a: {0: low, 1: high}, b: {0: poor, 1: fine}}, recode: {0: 0, 1: 1}}
      - {name: HEAT, format: MSB_INTEGER*2, scale: {a: 1, b: 0.5}, unit: K, carry_over: stored_numbers}
      - {name: OLD, format: VAX_REAL*4, until: a}
      - {name: NEW, format: MSB_INTEGER*1, since: b}
      - {name: PAIRS, format: MSB_INTEGER*1, items: 4, groups: [2, 3]}
      - {name: SPECTRUM, format: LSB_INTEGER*2, items: 2, item_offset: 3}
      - {name: TAG, format: CHARACTER*3}
  NAMES_TABLE:
    file: _N.DAT
    binary: true
    until: a
    columns:
      - {name: WORD, format: A4}
  IMAGE:
    file: .IMG
    binary: true
    lines_of_samples: true
    columns:
      - {name: SAMPLES, format: MSB_INTEGER*2, items: 3}
