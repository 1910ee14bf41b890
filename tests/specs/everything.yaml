# A synthetic product that uses every feature of the language that the KAGUYA spec does not.
language: 1
package: everything

product:
  title: A synthetic product with everything
  format: attached

revisions:
  - {id: "1.9", summary: The first.}
  - {id: "1.10", summary: "A column comes, a column goes, and one widens."}

files: {table: .DAT, data_set: .TAR}

name:
  pattern: "EV{orbit}_{day}{site}"
  parts:
    orbit: {format: I5, equals: {label: ORBIT_NUMBER}}
    day: {format: YYYYDDD, equals: {first: WHEN}}
    site: {format: A3, example: ABC}

label:
  PDS_VERSION_ID: {constant: PDS3, quoted: false}
  RECORD_TYPE: {constant: FIXED_LENGTH, quoted: false}
  RECORD_BYTES: {equals: {row_bytes: SERIES}}
  FILE_RECORDS: {equals: {records: SERIES}}
  LABEL_RECORDS: {equals: {label_records: SERIES}}
  ^SERIES: {}
  ORBIT_NUMBER: {type: integer, range: [1, 99999], example: 42}
  LAB:MODE: {one_of: [NO, YES], default: NO}
  FILTERS: {type: list, optional: true, example: [RED, 2]}
  DISTANCE: {type: real, unit: km, show_unit: true, default: 1e16}
  CLASS: {attribute: kind, optional: true, max_length: 8}

tables:
  SERIES:
    line_ending: CRLF
    separator: ","
    prefix: "??"
    suffix: 2
    missing: [UNK, N/A]
    keywords: {NAME: SAMPLES}
    columns:
      - {name: WHEN, format: YYYY-DDDTHH:MM:SS.ssssssZ}
      - {name: DAY, format: YYYY-MM-DD, fill: 1900-01-01}
      - {name: TARGET, format: A8, before: ',"'}
      - {name: REMARK, format: A6, quoted: true, before: '",'}
      - {name: COUNT, format: {"1.9": I4, "1.10": I6}, fill: [-1, -2], range: [0, 5000]}
      - {name: SERIAL, format: I4.4, missing: [""]}
      - {name: VOLTS, format: I5, scale: 0.01, offset: -5, unit: V}
      - {name: FLUX, format: D14.6, exponent: fortran, fill: -1e32}
      - {name: GAIN, format: F7.2, width: 9, loose: true}
      - {name: SPECTRUM, format: E9.2, exponent: c-upper, items: 3, between: " "}
      - {name: OLD, format: I2, until: "1.9"}
      - {name: NEW, format: F4.1, since: "1.10"}
  PAIRS_TABLE:
    line_ending: LF
    separator: "\t"
    columns:
      - {name: X, format: I3, items: 2, item_offset: 8}
      - {name: Y, format: I3, items: 2, item_offset: 8, start: 5}
  HOUSEKEEPING:
    file: _HK.TAB
    line_ending: CRLF
    separator: ""
    header: [CODE LEVEL]
    columns:
      - {name: CODE, format: A2}
      - {name: 2ND LEVEL, attribute: level, format: F5.1}

examples:
  rows:
    - text: 'xy2004-366T23:59:59.123456Z,1900-01-01,"IO      ","a, b  ",    -2,0042, 1234,  0.123456D+03,1.5      , 1.00E+00 -2.50E-03       UNK, 0.5  '
      values:
        WHEN: 2004-12-31T23:59:59.123456
        DAY: null
        TARGET: IO
        REMARK: a, b
        COUNT: null
        SERIAL: 42
        VOLTS: 7.34
        FLUX: 123.456
        GAIN: 1.5
        SPECTRUM: [1, -0.0025, null]
        NEW: 0.5
    - {table: PAIRS_TABLE, text: "  1   2   3   4", values: [[1, 3], [2, 4]]}
