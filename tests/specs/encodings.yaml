# A synthetic product with a binary table, a delimited one, and one that its labels do not describe.
language: 1
package: encodings_
product:
  title: A synthetic product in three encodings
revisions: [{id: "1"}, {id: "2"}]
files: {table: .DAT}
label:
  PDS_VERSION_ID: {constant: PDS3, quoted: false}
tables:
  TABLE:
    binary: true
    prefix: 2
    columns:
      - {name: CLOCK, format: {"1": MSB_UNSIGNED_INTEGER*4, "2": LSB_UNSIGNED_INTEGER*8}, unit: s}
      - {name: MODE, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [1, 3], codes: {0: idle, 5: busy}}
      - {name: TRIM, format: MSB_INTEGER*2, part_of: STATUS, bits: [4, 8], range: [-9, 9]}
      - {name: LAMPS, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [9, 10], items: 3, bit_offset: 2}
      - {name: ROW, format: LSB_UNSIGNED_INTEGER*2, mask: 16#1FF#}
      - {name: VOLTS, format: MSB_INTEGER*2, scale: 0.5, fill: 16#8000#, unit: V, before: 1}
      - {name: FLUX, format: PC_REAL*4, fill: -1.0e32}
      - {name: OLD, format: VAX_REAL*4, until: "1"}
      - {name: PAIRS, format: MSB_INTEGER*1, items: 4, groups: [2, 3]}
      - {name: TAG, format: CHARACTER*3}
      - {name: DAY, format: YYYY-DDD}
  SHEET:
    file: .CSV
    delimiter: {"1": COMMA, "2": VERTICAL_BAR}
    line_ending: CRLF
    header: ["name, level, counts, when"]
    missing: ["", "#NAME?"]
    columns:
      - {name: NAME, format: A12}
      - {name: LEVEL, format: F8.2, width: 24, physical_range: [0, 100]}
      - {name: COUNTS, format: I20, items: 2}
      - {name: WHEN, format: YYYY-MM-DDTHH:MM:SS}
  SERIES:
    file: _S.TXT
    label_lists_columns: false
    pointer: TIME_SERIES
    line_ending: CRLF
    columns:
      - {name: X, format: F5.1}
      - {name: Y, format: F5.1, before: "\r\n"}
examples:
  rows:
    - text: "aaaa 00000102 bd1b ff81 00 0003 0000c03f 80400000 0102ee0304 414200 323030342d303032"
      revision: "1"
      values: [258, 5, -3, [0, 1, 2], 511, 1.5, 1.5, 1, [1, 2, 3, 4], AB, 2004-01-02]
    - table: SHEET
      revision: "1"
      text: '"a, ""b""", 1.5,,7,2004-01-02T03:04:05'
      values: ['a, "b"', 1.5, [null, 7], 2004-01-02T03:04:05]
