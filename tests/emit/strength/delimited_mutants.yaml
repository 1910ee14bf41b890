revision b: [id: c]

keyword FILE_RECORDS: [equals: {rows: SPREADSHEET}]
keyword STOP_TIME: [equals: {first: WHEN}]

table SPREADSHEET:
  - columns: [X, Y]
  - delimiter: COMMA
  - delimiter: {a: SEMICOLON, b: VERTICAL_BAR}
  - line_ending: LF
  - header: null
  - missing: [NaN, ""]
  - missing: [""]
  - rules: null
  - erratum: null

column WHEN: [format: YYYY-DDDTHH:MM:SS, format: YYYY-MM-DDTHH:MM:SSZ, impossible_times: carry]
column NAME: [format: A11, format: A13, name: TITLE, attribute: title]
column LEVEL: [format: F8.2, width: 11, physical_range: [1, 100]]
column COUNTS: [items: 3, format: F6.0, fill: -999, fill_roles: [invalid, missing]]
column STATE: [codes: {G: bad, B: good}, codes: {G: good, B: bad, F: fair}]
column VOLTS: [scale: 0.25, offset: null, unit: null, missing: null]
column FLUX: [exponent: c, format: E10.2, range: null]
column DWELL: [unit_factor: 0.25, unit_offset: 4]
column GRADE: [recode: {L: F, H: P}]
column HEAT: [carry_over: stored_numbers]
column OLD: [until: null]
column NEW: [since: null]
