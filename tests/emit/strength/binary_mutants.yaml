revision a: [id: first]

keyword FIRST_CLOCK: [equals: {last: CLOCK}]
keyword MD5_CHECKSUM: [since: null, equals: {file_name: TABLE}]

table TABLE: [columns: [X, Y], prefix: 3, suffix: null, after: 2]
table NAMES_TABLE: [{binary: null, line_ending: NONE}, until: null, file: _M.DAT]
table IMAGE: [lines_of_samples: null]

column CLOCK:
  - format: {a: MSB_INTEGER*4, b: LSB_UNSIGNED_INTEGER*8}
  - format: {a: MSB_UNSIGNED_INTEGER*4, b: MSB_UNSIGNED_INTEGER*8}
  - format: LSB_UNSIGNED_INTEGER*8
  - unit: ms
column MODE: [codes: {0: busy, 5: idle}, codes: {0: idle, 4: busy}]
column TRIM: [bits: [4, 8], bits: [5, 8], format: MSB_UNSIGNED_INTEGER*2, range: [-7, 6]]
column LAMPS: [bit_offset: 3, items: 3]
column ALARM: [part_of: ALARMS, bits: [3, 3]]
column ROW: [mask: 16#0FF#, mask: 16#3FF#, mask: null]
column VOLTS:
  - scale: 0.25
  - scale: -0.5
  - offset: 11
  - fill: 16#8000#
  - fill: [32767, 16#8000#]
  - before: null
column FLUX: [format: IEEE_REAL*4, format: PC_REAL*8, fill: -1.0e+31, fill_roles: null]
column X: [name: Z, attribute: z, fill: -1]
column RANGE: [unit_factor: 2, unit_offset: null, physical_range: [0, 999]]
column GRADE: [recode: {0: 0, 1: 0}]
column HEAT: [carry_over: null]
column OLD: [format: PC_REAL*4, until: null]
column NEW: [since: null]
column PAIRS: [groups: [2, 4], groups: null]
column SPECTRUM: [item_offset: 4, {between: 2, item_offset: null}]
column TAG: [format: CHARACTER*4, start: 60]
