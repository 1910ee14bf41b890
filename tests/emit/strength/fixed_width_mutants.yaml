revision b: [id: c, marks: null, marks: {EDITION: {from: 4}}]

keyword PDS_VERSION_ID: [quoted: true]
keyword RECORD_BYTES: [equals: {rows: TABLE}]
keyword START_TIME: [equals: {last: WHEN}, format: YYYY-MM-DDTHH:MM:SS.sss]
keyword TARGET_NAME: [constant: MARS, name: BODY_NAME, erratum: null]
keyword MODE: [default: FAST, one_of: [SLOW], one_of: [SLOW, FAST, IDLE], attribute: pace]
keyword DISTANCE: [format: F8.3, unit: {a: km, b: cm}, show_unit: false]
keyword DWELL: [unit_factor: 2, unit_offset: null, unit: {a: tick, b: tack}, type: text]
keyword ORBIT: [type: real, range: [1, 499], range: [0, 500], group: null, optional: true]
keyword PHASE: [physical_range: [0, 360], unit: degree]
keyword OBSERVER: [max_length: 7, max_length: 9, optional: false, object: null]
keyword DRIFT: [show_sign: null, quoted_number: null]
keyword BAND: [unit_on_each: null]
keyword OLD_NOTE: [until: null]
keyword NEW_NOTE: [since: null]

table TABLE:
  - columns: [X, Y]
  - line_ending: CRLF
  - separator: " "
  - prefix: "%"
  - suffix: null
  - after: ":"
  - missing: [N/A, UNK]
  - missing: [UNK]
  - loose: true
  - keywords: {NAME: READINGS}
  - column_keywords: [NAME, DATA_TYPE, START_BYTE, BYTES]
  - harmless_keywords: null
  - ignored_columns: null
  - rules: null
table PAIRS_TABLE:
  - attribute: couples
  - file: _Q.TAB
  - since: null
  - header: [Q P]
  - rows_count_header: null
  - label_lists_columns: false
  - pointer: SERIES

column WHEN:
  - format: YYYY-DDDTHH:MM:SS.ss
  - impossible_times: missing
  - impossible_times: null
column REMARK: [quoted: null, format: A5, name: COMMENT, attribute: comment]
column COUNT:
  - format: I6
  - fill: [-2, -1]
  - fill: [-1, -3]
  - fill_roles: [missing, invalid]
column SERIAL: [format: I4, missing: null, range: [0, 4999], range: [0, 5001]]
column STATE:
  - codes: {0: busy, 1: idle, 2: failed}
  - codes: {0: idle, 1: busy, 3: failed}
column VOLTS: [scale: 0.02, offset: 5, offset: null, unit: mV]
column FLUX: [exponent: c, format: D11.3, fill: null]
column GAIN: [width: 10, loose: null, format: F7.3, physical_range: null]
column X: [unit: {a: km, b: cm}, erratum: null]
column Y: [unit_factor: 2, unit_offset: -3]
column SPECTRUM: [items: 2, between: ":", before: null]
column TAIL: [adjoins: null]
column GRADE: [recode: {0: 1, 1: 0}]
column HEAT: [carry_over: values]
column OLD: [until: null]
column NEW: [since: null]
column Q: [start: 13, item_offset: 12]
