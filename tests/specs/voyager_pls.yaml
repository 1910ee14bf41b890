# The layout of a real product, by NASA's Voyager PLS team, as the PDS PPI node archives it.
language: 1
package: voyager_pls

product:
  title: Voyager 2 electron moments at Jupiter
  id: &id VG2-J-PLS-5-SUMM-ELE-MOM-96.0SEC-V1.0

label:
  PDS_VERSION_ID: {constant: PDS3, quoted: false}
  RECORD_TYPE: {constant: FIXED_LENGTH, quoted: false}
  RECORD_BYTES: {equals: {row_bytes: TABLE}}
  FILE_RECORDS: {equals: {rows: TABLE}}
  ^TABLE: {}
  DATA_SET_ID: {constant: *id}
  SPACECRAFT_NAME: {constant: VOYAGER 2}
  INSTRUMENT_NAME: {constant: PLASMA SCIENCE EXPERIMENT}
  TARGET_NAME: {constant: JUPITER}
  START_TIME: {equals: {first: TIME}}
  STOP_TIME: {equals: {last: TIME}}
  MISSION_PHASE_NAME: {constant: VOYAGER 2 JUPITER ENCOUNTER}
  PRODUCT_ID: {equals: {file_name: TABLE}}
  PRODUCT_TYPE: {constant: DATA}
  PRODUCT_CREATION_TIME: {type: time, optional: true}
  SPACECRAFT_CLOCK_START_COUNT: {optional: true}
  SPACECRAFT_CLOCK_STOP_COUNT: {optional: true}
  DESCRIPTION: {default: Moments of the electron distribution.}

tables:
  TABLE:
    line_ending: CRLF
    separator: ""
    columns:
      - {name: TIME, format: YYYY-MM-DDTHH:MM:SS.sssZ}
      - {name: ELE_DEN, format: E10.2, unit: COUNT/CM**3, fill: -9.99e10}
      - {name: ELE_TEMP, format: E10.2, unit: ELECTRONVOLT, fill: -9.99e10}
    rules:
      - increasing: TIME
