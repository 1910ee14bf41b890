# A synthetic product of fixed-width rows. Its label has each kind of keyword.
language: 1
package: strength_fixed_width
product: {title: A synthetic fixed-width product}
revisions:
  - {id: a}
  - {id: b, marks: {EDITION: {from: 5}}}
label:
  PDS_VERSION_ID: {constant: PDS3, quoted: false}
  EDITION: {type: integer, default: {a: 1, b: 5}}
  RECORD_BYTES: {equals: {row_bytes: TABLE}}
  START_TIME: {equals: {first: WHEN}}
  TARGET_NAME: {constant: MOON, erratum: {label_says: LUNA, reason: Some labels say so.}}
  MODE: {one_of: [SLOW, FAST], default: SLOW}
  DISTANCE: {format: F8.2, unit: {a: km, b: m}, show_unit: true, example: 12.25}
  DWELL: {type: real, unit: {a: tick, b: tock}, unit_factor: 4, unit_offset: 3, example: 1.5}
  ORBIT: {type: integer, range: [1, 500], example: 42, group: GEOMETRY}
  PHASE: {type: real, physical_range: [0, 180], example: 30.5}
  OBSERVER: {max_length: 8, optional: true, example: NOBODY, object: TABLE}
  DRIFT: {type: integer, show_sign: true, quoted_number: true, example: 3}
  BAND: {type: list, unit: nm, show_unit: true, unit_on_each: true, example: [400, 700]}
  OLD_NOTE: {until: a, default: GONE}
  NEW_NOTE: {since: b, default: COME}
tables:
  TABLE:
    line_ending: {a: CRLF, b: LF}
    separator: ","
    prefix: "#"
    suffix: "$"
    after: ";"
    missing: [UNK, N/A]
    keywords: {NAME: SAMPLES}
    harmless_keywords: [SAMPLING_NOTE]
    ignored_columns: [SPARE]
    rules: [{increasing: WHEN}]
    columns:
      - {name: WHEN, format: YYYY-DDDTHH:MM:SS.sss, impossible_times: carry}
      - {name: REMARK, format: A6, quoted: true}
      - {name: COUNT, format: {a: I4, b: I6}, fill: [-1, -2], fill_roles: [missing, unknown]}
      - {name: SERIAL, format: I4.4, missing: [""], range: [0, 5000]}
      - {name: STATE, format: I1, codes: {0: idle, 1: busy, 2: failed}}
      - {name: VOLTS, format: I5, scale: 0.01, offset: -5, unit: V}
      - {name: FLUX, format: E11.3, exponent: fortran, fill: -1.0e+32}
      - {name: GAIN, format: F7.2, width: 9, loose: true, physical_range: [0, 100]}
      - {name: X, format: F8.2, unit: {a: km, b: m}, erratum: {label_says: {BYTES: 6}, reason: It is wider.}}
      - {name: Y, format: F8.2, unit: {a: tick, b: tock}, unit_factor: 4, unit_offset: 3}
      - {name: SPECTRUM, format: I3, items: 3, between: "/", before: "|"}
      - {name: TAIL, format: I3, before: "?", adjoins: true}
      - {name: GRADE, format: I1, codes: {a: {0: low, 1: high}, b: {0: poor, 1: fine}}, recode: {0: 0, 1: 1}}
      - {name: HEAT, format: I6, scale: {b: 2}, unit: {b: K}, carry_over: stored_numbers}
      - {name: OLD, format: I2, until: a}
      - {name: NEW, format: F4.1, since: b}
  PAIRS_TABLE:
    file: _P.TAB
    since: b
    line_ending: LF
    header: [P Q]
    rows_count_header: true
    columns:
      - {name: P, format: I3, items: 2, item_offset: 8}
      - {name: Q, format: I3, items: 2, item_offset: 8, start: 5}
