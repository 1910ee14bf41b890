# A synthetic product of delimited rows.
language: 1
package: strength_delimited
product: {title: A synthetic delimited product}
revisions: [{id: a}, {id: b}]
files: {table: .CSV}
label:
  PDS_VERSION_ID: {constant: PDS3, quoted: false}
  FILE_RECORDS: {equals: {lines: SPREADSHEET}}
  STOP_TIME: {equals: {last: WHEN}}
tables:
  SPREADSHEET:
    delimiter: {a: COMMA, b: VERTICAL_BAR}
    line_ending: CRLF
    header: [synthetic readings]
    missing: ["", NaN]
    rules: [{filled_together: [X, Y]}]
    erratum: {rows_off_by: 1, reason: Some labels count the header.}
    columns:
      - {name: WHEN, format: YYYY-MM-DDTHH:MM:SS, impossible_times: missing}
      - {name: NAME, format: A12}
      - {name: LEVEL, format: {a: F8.2, b: F9.3}, width: 12, physical_range: [0, 100]}
      - {name: COUNTS, format: I6, items: 2, fill: [-999, -998]}
      - {name: STATE, format: A1, codes: {G: good, B: bad}}
      - {name: VOLTS, format: I5, scale: 0.5, offset: 2, unit: V, missing: [UNK]}
      - {name: FLUX, format: E10.3, exponent: c-upper, range: [-1000, 1000]}
      - {name: X, format: F8.2}
      - {name: Y, format: F8.2}
      - {name: DWELL, format: F9.2, unit: {a: tick, b: tock}, unit_factor: 4, unit_offset: 3}
      - {name: GRADE, format: A1, codes: {a: {L: low, H: high}, b: {P: poor, F: fine}}, recode: {L: P, H: F}}
      - {name: HEAT, format: I6, scale: {b: 0.5}, unit: {b: K}, carry_over: values}
      - {name: OLD, format: I2, until: a}
      - {name: NEW, format: I2, since: b}
