# yaml-language-server: $schema=spec.schema.json
#
# The whole format of the KAGUYA (SELENE) Spectral Profiler's level 2C product. Run `make` after an
# edit. Byte offsets, the row lengths and all counts are derived, so none is written here.
# A value that changed over time is a map from the revision that brought it to the value.

language: 1
package: kaguya_sp

product:
  title: KAGUYA SP level 2C spectra
  name: Spectral Profiler level 2C
  id: &id SP_Level2C
  level: 2C
  format: {"02": attached, "03": detached}
  description: |
    The Spectral Profiler (SP) of JAXA's lunar mission KAGUYA (SELENE) looked straight down, and
    took spectra of the sunlit ground along its track. A product is a short stretch of that track,
    of under 10 to over 50 observations. Each has a row of geometry and housekeeping, and a spectrum
    of 296 bands as counts, as radiance and as two reflectances, with quality bits for each sample.

    This spec has been tried on one real product of each version. All the examples here are
    synthetic.
  source: >
    JAXA's table of the quality bits, USGS's notes on its program kaguyasp2ascii, and the labels and
    bytes of two real products. The rest of JAXA's format description was not available.
  notes:
    What rests on which source: >
      The quality bits and their codes follow JAXA's table. That one reflectance is corrected for
      highlands and the other for mare, and which samples to leave out, is from USGS's notes.
      Places, types, units and scales are those that the two labels state, and the bytes agree with
      them. The spans of the detectors are measured from the bytes. The descriptions of all other
      keywords and columns interpret the labels' names, and have no document behind them. Where a
      name does not explain a value, the description says so.
    Three detectors make one spectrum: >
      Counting from 0, bands 0 to 83 are those of the VIS detector, 84 to 183 those of NIR1, and 184
      to 295 those of NIR2. In both products they span 512.6 to 1010.7 nm, 883.5 to 1676.0 nm and
      1702.1 to 2587.9 nm. The first two overlap, so the wavelength steps back at band 84.
    Leave out the bad samples: >
      USGS advises against the samples that have DEAD_PIXEL, VIS_NIR1_ENDS or NIR1_LONG_END set.
      They have no fill, so leave them out yourself, as the quick look does.
    Zeros at the long end: >
      In both products a few samples among the last twelve bands have a radiance and reflectances of
      exactly 0, and all of those have NEGATIVE_SIGNAL set. No source calls 0 a fill, so it is read
      as 0.
    Converting does not recalculate:
      "03": >
        JAXA recalculated the footprints' coordinates for version 03. Converting a product changes
        its label and its name to those of the other version, and leaves every number as it was.
    The label does not follow the rows: >
      Of the keywords that describe the observations, only the two clock counts are derived from the
      table. The rows hold no UTC, and two products are too few to show how the others follow from
      them. After taking some of the rows, set the times, corners and numbers of points yourself.

revisions:
  - id: "02"
    summary: >
      The label stands at the head of the data file. The product that was tried is
      SP_2C_02_03860_S136_E3557.
  - id: "03"
    summary: >
      The footprints' coordinates are recalculated. The label gets a file of its own and other
      keywords, respells its units, and drops the Z from its times. The product that was tried is
      SP_2C_03_04184_N187_E0053.

files:
  label: {"02": null, "03": .lbl}
  table: .spc

name:
  pattern: "SP_2C_{version}_{revolution}_{latitude}_E{longitude}"
  parts:
    version:
      description: The version of the product.
      format: A2
      equals: {label: PRODUCT_VERSION_ID}
    revolution:
      description: The number of the orbit.
      format: I5
      equals: {label: REVOLUTION_NUMBER}
    latitude:
      description: >
        North latitude in degrees, which the name gives in tenths after N or S. In both real
        products it is that of the middle of the track.
      format: I3
      decimals: 1
      signs: [N, S]
      example: -20.4
    longitude:
      description: East longitude of the same place in degrees, which the name gives in tenths.
      format: I4
      decimals: 1
      example: 31.5

# The keywords stand in the order of version 03. Those of the tables' objects follow from `tables`.
label:
  PDS_VERSION_ID: {constant: PDS3, description: The standard that the label follows.}
  RECORD_TYPE: {constant: UNDEFINED, description: "The file has no records, so pointers count bytes."}
  FILE_NAME: {equals: {file_name: &main ANCILLARY_AND_SUPPLEMENT_DATA}, description: The data file's name.}
  DATA_FORMAT: {constant: PDS, until: "02", description: The data file's format.}
  ^ANCILLARY_AND_SUPPLEMENT_DATA: {show_unit: true, description: Where the table of observations begins.}
  ^SP_SPECTRUM_WAV: {show_unit: true, description: Where the wavelengths begin.}
  ^SP_SPECTRUM_RAW: {show_unit: true, description: Where the counts begin.}
  ^SP_SPECTRUM_REF2: {show_unit: true, description: Where the reflectances for mare begin.}
  ^SP_SPECTRUM_RAD: {show_unit: true, description: Where the radiances begin.}
  ^SP_SPECTRUM_REF1: {show_unit: true, description: Where the reflectances for highlands begin.}
  ^SP_SPECTRUM_QA: {show_unit: true, description: Where the quality bits begin.}
  ^L2D_RESULT_ARRAY: {show_unit: true, description: "The end of the data file, as this object is empty."}

  # The mission and the instrument
  MISSION_NAME: {constant: SELENE, description: The mission.}
  SPACECRAFT_NAME: {constant: SELENE-M, until: "02", description: The main orbiter.}
  DATA_SET_ID:
    description: The data set.
    constant: {"02": SELENE_Moon_SP_Level2C, "03": SLN-L-SP-4-LEVEL2C-V3.0}
  DATA_SET_NAME: {default: SELENE MOON SP 4 LEVEL2C V3.0, since: "03", description: The data set's name.}
  L2DB_ORIGINAL_ID: {default: *id, since: "03", description: What version 02 has as its PRODUCT_SET_ID.}
  PRODUCT_ID: {equals: {stem: *main}, description: The product's name.}
  INSTRUMENT_TYPE: {constant: REFLECTANCE SPECTROMETER, since: "03", description: The kind of instrument.}
  INSTRUMENT_ID: {constant: SP, description: The instrument's short name.}
  INSTRUMENT_NAME:
    description: The instrument.
    constant: {"02": Spectral Profiler, "03": SPECTRAL PROFILER}
  INSTRUMENT_HOST_NAME: {constant: SELENE MAIN ORBITER, since: "03", description: The spacecraft.}
  TARGET_TYPE: {default: SATELLITE, since: "03", description: The kind of body observed.}
  TARGET_NAME: {default: MOON, description: The body observed.}
  START_TIME:
    description: When the observations begin.
    format: &time {"02": "YYYY-MM-DDTHH:MM:SS.ssssssZ", "03": "YYYY-MM-DDTHH:MM:SS.ssssss"}
    example: 2008-06-01T12:00:00.250000
  STOP_TIME: {format: *time, example: 2008-06-01T12:00:13.750000, description: When the observations end.}

  # The processing
  SOFTWARE_NAME: {default: N/A, description: The program that made the product.}
  SOFTWARE_VERSION: {default: N/A, description: The version of that program.}
  PROCESS_VERSION_ID: {constant: L2C, description: The processing level.}
  PRODUCT_CREATION_TIME:
    description: When the product was made.
    format: &second {"02": "YYYY-MM-DDTHH:MM:SSZ", "03": "YYYY-MM-DDTHH:MM:SS"}
    default: now
    example: 2015-01-02T03:04:05
  PROGRAM_START_TIME:
    description: When the program that made the product was started.
    format: *second
    default: N/A
    example: 2015-01-02T03:00:00
  PRODUCER_ID: {default: LISM, description: "Who made the product. LISM is the Lunar Imager/Spectrometer, of which SP is a part."}
  PRODUCT_SET_ID: {constant: *id, description: The kind of product.}
  PRODUCT_VERSION_ID: {constant: {"02": "02", "03": "03"}, description: The version of the product.}
  REGISTERED_PRODUCT: {default: N/A, description: Whether the product is registered. Both real ones say Y.}
  LEVEL2B1_FILE_NAME: {default: N/A, description: The level 2B1 product that this one goes back to.}
  SOURCE_FILE_NAME: {default: N/A, description: The product that this one was made from.}
  SPICE_METAKERNEL_FILE_NAME: {default: N/A, description: The list of the SPICE kernels behind the geometry.}

  # The scene
  MISSION_PHASE_NAME: {default: N/A, description: "The phase of the mission, such as Nominal."}
  REVOLUTION_NUMBER: {type: integer, example: 2900, description: The number of the orbit.}
  STRIP_SEQUENCE_NUMBER: {type: integer, default: N/A, example: 2, description: The number of the strip.}
  SCENE_SEQUENCE_NUMBER: {type: integer, default: N/A, example: 17, description: The number of the scene.}
  REV_STRIP_SCENE: {default: N/A, description: "By its name, a revolution, strip and scene. Both real products say N/A."}
  OBSERVATION_MODE_ID: {default: N/A, description: "The mode of observation, such as OBS-NORMAL."}
  SENSOR_DESCRIPTION:
    description: How the instrument is built.
    default: >
      SP looks at the nadir through a mirror telescope. Two flat gratings spread the light over one
      silicon and two InGaAs detectors, which together give 296 bands from 500 to 2600 nm.
  SENSOR_DESCRIPTION2: {default: N/A, description: A further remark on the instrument or the product.}
  EXPOSURE_MODE_ID: {default: N/A, description: "Which exposure was used, such as SHORT."}
  SHORT_EXPOSURE_DURATION:
    description: The length of a short exposure.
    format: F12.3
    unit: &ms {"02": msec, "03": ms}
    show_unit: true
    default: N/A
    example: 26
  LONG_EXPOSURE_DURATION:
    {format: F12.3, unit: *ms, show_unit: true, default: N/A, example: 77, description: The length of a long exposure.}
  CALIBRATION_MODE_ID: {default: N/A, description: "The mode of calibration, such as NONE."}
  SPACECRAFT_CLOCK_START_COUNT:
    description: The spacecraft's clock at the first observation.
    equals: {first: SPACECRAFT_CLOCK_COUNT}
    format: F20.4
    unit: &s {"02": sec, "03": s}
    show_unit: true
    quoted_number: &from_03 {"02": false, "03": true}
  SPACECRAFT_CLOCK_STOP_COUNT:
    description: The spacecraft's clock at the last observation.
    equals: {last: SPACECRAFT_CLOCK_COUNT}
    format: F20.4
    unit: *s
    show_unit: true
    quoted_number: *from_03
  UPPER_LEFT_LATITUDE:
    description: North latitude of the scene's upper left corner. In both real products it is the first footprint.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: &latitudes [-90, 90]
    default: N/A
    example: -20.75
  UPPER_LEFT_LONGITUDE:
    description: East longitude of the scene's upper left corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: &circle [0, 360]
    default: N/A
    example: 31.51
  UPPER_RIGHT_LATITUDE:
    description: North latitude of the scene's upper right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20.75
  UPPER_RIGHT_LONGITUDE:
    description: East longitude of the scene's upper right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.51
  LOWER_LEFT_LATITUDE:
    description: North latitude of the scene's lower left corner. In both real products it is the last footprint.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20.05
  LOWER_LEFT_LONGITUDE:
    description: East longitude of the scene's lower left corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.49
  LOWER_RIGHT_LATITUDE:
    description: North latitude of the scene's lower right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20.05
  LOWER_RIGHT_LONGITUDE:
    description: East longitude of the scene's lower right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.49
  LOCATION_FLAG: {default: N/A, description: A letter whose meaning is not known. Both real products say A.}
  ROLL_CANT: {default: N/A, description: "By its name, whether the spacecraft was rolled. Both real products say NO."}
  MOON_SUN_DISTANCE:
    description: The distance from the Moon to the Sun.
    type: real
    unit: km
    show_unit: true
    default: N/A
    example: 150000000
  VIS_FOCAL_PLANE_TEMPERATURE:
    description: The temperature of the VIS detector.
    format: F8.2
    unit: degC
    show_unit: true
    default: N/A
    example: 20.5
  N1_FOCAL_PLANE_TEMPERATURE:
    description: The temperature of the NIR1 detector.
    format: F8.2
    unit: degC
    show_unit: true
    default: N/A
    example: 17.5
  N2_FOCAL_PLANE_TEMPERATURE:
    description: The temperature of the NIR2 detector.
    format: F8.2
    unit: K
    show_unit: true
    default: N/A
    example: 243
  SATELLITE_MOVING_DIRECTION:
    description: Which way the spacecraft was moving. Both real products say +1, which is not explained.
    type: integer
    show_sign: true
    quoted_number: {"02": true, "03": false}
    default: N/A
    example: 1
  A_AXIS_RADIUS:
    {format: F9.3, unit: km, show_unit: true, default: 1737.4, description: The Moon's radius along axis A.}
  B_AXIS_RADIUS:
    {format: F9.3, unit: km, show_unit: true, default: 1737.4, description: The Moon's radius along axis B.}
  C_AXIS_RADIUS:
    {format: F9.3, unit: km, show_unit: true, default: 1737.4, description: The Moon's radius along axis C.}
  SPACECRAFT_ALTITUDE:
    description: The spacecraft's height above the Moon.
    format: F12.3
    unit: km
    show_unit: true
    default: N/A
    example: 100.25
  SPACECRAFT_GROUND_SPEED:
    description: The spacecraft's speed over the ground.
    format: F8.3
    unit: {"02": km/sec, "03": km/s}
    show_unit: true
    default: N/A
    example: 1.55

  # The detectors
  VIS_BAND_NUMBER: {type: integer, default: 84, description: The number of VIS bands.}
  VIS_SPECTRAL_COVERAGE:
    description: A span for the VIS detector, which is not that of its bands in SP_SPECTRUM_WAV.
    type: list
    unit: nm
    show_unit: true
    unit_on_each: *from_03
    default: N/A
    example: [500.5, 1000.5]
  VIS_BAND_WIDTH:
    {format: F6.1, unit: nm, show_unit: true, default: 6, description: The width of a VIS band.}
  N1_BAND_NUMBER: {type: integer, default: 100, description: The number of NIR1 bands.}
  N1_SPECTRAL_COVERAGE:
    description: A span for the NIR1 detector, which is not that of its bands in SP_SPECTRUM_WAV.
    type: list
    unit: nm
    show_unit: true
    unit_on_each: *from_03
    default: N/A
    example: [900.5, 1700.5]
  N1_BAND_WIDTH:
    {format: F6.1, unit: nm, show_unit: true, default: 8, description: The width of a NIR1 band.}
  N2_BAND_NUMBER: {type: integer, default: 112, description: The number of NIR2 bands.}
  N2_SPECTRAL_COVERAGE:
    description: A span for the NIR2 detector, which is not that of its bands in SP_SPECTRUM_WAV.
    type: list
    unit: nm
    show_unit: true
    unit_on_each: *from_03
    default: N/A
    example: [1700.5, 2600.5]
  N2_BAND_WIDTH:
    {format: F6.1, unit: nm, show_unit: true, default: 8, description: The width of a NIR2 band.}
  PROCESS_PARAMETER_FILE_NAME: {default: N/A, description: The file of the processing's parameters.}
  DAYTIME_EQUATOR_CROSSING_LON:
    description: Where the orbit crossed the equator by day. Both real products say N/A.
    format: F11.6
    unit: deg
    show_unit: true
    default: N/A
    example: 31.2

  # The image that goes with the spectra
  IMAGER: {default: N/A, description: "The camera that took the image, such as MV2."}
  TM_DATA_SET_NAME: {default: N/A, description: The file that holds the image.}
  TM_CORRECTED_START_TIME:
    description: When the image begins.
    format: *time
    default: N/A
    example: 2008-06-01T11:59:56.500000
  TM_CORRECTED_STOP_TIME:
    description: When the image ends.
    format: *time
    default: N/A
    example: 2008-06-01T12:00:10.500000
  TM_CORRECTED_SAMPLING_INTERVAL:
    description: The time from one line of the image to the next.
    format: F14.6
    unit: *ms
    show_unit: true
    default: N/A
    example: 13
  TM_LINES: {type: integer, default: N/A, example: 1000, description: The number of lines in the image.}
  TM_LINE_SAMPLES: {type: integer, default: N/A, example: 900, description: The number of pixels in a line.}
  TM_FIRST_PIXEL_NUMBER: {type: integer, default: N/A, example: 1, description: The number of a line's first pixel.}
  TM_LAST_PIXEL_NUMBER: {type: integer, default: N/A, example: 900, description: The number of a line's last pixel.}
  TM_UPPER_LEFT_LATITUDE:
    description: North latitude of the image's upper left corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20.8
  TM_UPPER_LEFT_LONGITUDE:
    description: East longitude of the image's upper left corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.9
  TM_UPPER_RIGHT_LATITUDE:
    description: North latitude of the image's upper right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20.8
  TM_UPPER_RIGHT_LONGITUDE:
    description: East longitude of the image's upper right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.1
  TM_LOWER_LEFT_LATITUDE:
    description: North latitude of the image's lower left corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20
  TM_LOWER_LEFT_LONGITUDE:
    description: East longitude of the image's lower left corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.9
  TM_LOWER_RIGHT_LATITUDE:
    description: North latitude of the image's lower right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *latitudes
    default: N/A
    example: -20
  TM_LOWER_RIGHT_LONGITUDE:
    description: East longitude of the image's lower right corner.
    format: F11.6
    unit: deg
    show_unit: true
    physical_range: *circle
    default: N/A
    example: 31.1
  TM_SATURATED_PIXEL_PERCENTAGE:
    description: The percentage of the image's pixels that are saturated.
    type: real
    default: N/A
    example: 0
  TM_DEAD_PIXEL_PERCENTAGE:
    description: The percentage of the image's pixels that are dead.
    type: real
    default: N/A
    example: 0
  TM_SHADOWED_AREA_PIXEL_PERCENTAGE:
    description: The percentage of the image's pixels that are in shadow.
    name: {"02": TM_SHADOWED_AREA_PIXEL_PERCENTAGE, "03": TM_SHADOWED_AREA_PIXEL_PERCENT}
    type: real
    default: N/A
    example: 0

  # The observations
  HIGH_SP_POINT_NUM:
    description: By its name, the number of observations at high resolution. Both real products say 0.
    type: integer
    default: N/A
    example: 0
  NORMAL_SP_POINT_NUM:
    description: The number of normal observations. In both real products that is all of them.
    type: integer
    default: N/A
    example: 10
  UPPER_MARGIN_POINT_NUM:
    description: The number of observations in the upper margin. Both real products say N/A.
    type: integer
    default: N/A
    example: 0
  LOWER_MARGIN_POINT_NUM:
    description: The number of observations in the lower margin. Both real products say N/A.
    type: integer
    default: N/A
    example: 0
  CAL_LAMP_INFO: {default: N/A, description: A remark on the calibration lamp. Both real products say N/A.}
  MATCHING_ACCURACY_INFO: {default: N/A, description: "A code for the accuracy of a match, which is not explained. Both real products say 1001."}

  # The empty object
  L2D_LINES:
    description: The object has no lines.
    name: LINES
    object: &empty L2D_RESULT_ARRAY
    type: integer
    constant: 0
  L2D_LINE_SAMPLES:
    description: Its lines have no samples.
    name: LINE_SAMPLES
    object: *empty
    type: integer
    constant: 0
  L2D_SAMPLE_TYPE:
    description: The type of a sample, if it had any.
    name: SAMPLE_TYPE
    object: *empty
    default: N/A
  L2D_SAMPLE_BITS:
    description: The bits of a sample.
    name: SAMPLE_BITS
    object: *empty
    type: integer
    quoted: false
    default: {"02": 0, "03": "NULL"}
    example: 0
  L2D_IMAGE_VALUE_TYPE:
    description: What a sample would hold.
    name: IMAGE_VALUE_TYPE
    object: *empty
    default: N/A
  L2D_UNIT:
    description: The unit of a sample.
    name: UNIT
    object: *empty
    default: N/A
  L2D_SCALING_FACTOR:
    description: The scale of a sample.
    name: SCALING_FACTOR
    object: *empty
    default: N/A
  L2D_OFFSET:
    description: The offset of a sample.
    name: OFFSET
    object: *empty
    default: N/A
  L2D_AXES:
    description: The number of its axes.
    name: AXES
    object: *empty
    default: "NULL"
    quoted: false
    since: "03"
  L2D_AXIS_ITEMS:
    description: The length of each axis.
    name: AXIS_ITEMS
    object: *empty
    default: "NULL"
    quoted: false
    since: "03"
  L2D_NAME:
    description: Its name.
    name: NAME
    object: *empty
    default: "NULL"
    quoted: false
    since: "03"

tables:
  ANCILLARY_AND_SUPPLEMENT_DATA:
    description: The time, the geometry and the state of the instrument, with a row for each observation.
    binary: true
    column_keywords: [NAME, DATA_TYPE, UNIT, START_BYTE, BYTES]
    columns:
      - name: SPACECRAFT_CLOCK_COUNT
        description: The spacecraft's clock at the observation.
        format: IEEE_REAL*8
        unit: sec
      - name: VIS_FOCAL_PLANE_TEMPERATURE
        description: The temperature of the VIS detector.
        format: IEEE_REAL*4
        unit: degC
      - name: NIR1_FOCAL_PLANE_TEMPERATURE
        description: The temperature of the NIR1 detector.
        format: IEEE_REAL*4
        unit: degC
      - name: NIR2_FOCAL_PLANE_TEMPERATURE
        description: The temperature of the NIR2 detector. Unlike the others, it is in kelvins.
        format: IEEE_REAL*4
        unit: K
      - name: SPECTROMETER_TEMPERATURE_1
        description: The first of four temperatures of the spectrometer.
        format: IEEE_REAL*4
        unit: degC
      - name: SPECTROMETER_TEMPERATURE_2
        description: The second temperature of the spectrometer.
        format: IEEE_REAL*4
        unit: degC
      - name: SPECTROMETER_TEMPERATURE_3
        description: The third temperature of the spectrometer.
        format: IEEE_REAL*4
        unit: degC
      - name: SPECTROMETER_TEMPERATURE_4
        description: The fourth temperature of the spectrometer.
        format: IEEE_REAL*4
        unit: degC
      - name: HALOGEN_BULB_RADIANCE
        description: The brightness of the halogen lamp, as a voltage.
        format: IEEE_REAL*4
        unit: V
      - name: HALOGEN_BULB_VOLTAGE1
        description: The first of two voltages of the halogen lamp.
        format: IEEE_REAL*4
        unit: V
      - name: HALOGEN_BULB_VOLTAGE2
        description: The second voltage of the halogen lamp.
        format: IEEE_REAL*4
        unit: V
      - name: HALOGEN_BULB_TEMPERATURE1
        description: The first of two temperatures of the halogen lamp.
        format: IEEE_REAL*4
        unit: degC
      - name: HALOGEN_BULB_TEMPERATURE2
        description: The second temperature of the halogen lamp.
        format: IEEE_REAL*4
        unit: degC
      - name: SPACECRAFT_ALTITUDE
        description: The spacecraft's height above the Moon.
        format: IEEE_REAL*4
        unit: km
      - name: SPACECRAFT_GROUND_SPEED
        description: The spacecraft's speed over the ground.
        format: IEEE_REAL*4
        unit: km/sec
      - name: SUB_SPACECRAFT_LATITUDE
        description: North latitude of the point below the spacecraft.
        format: IEEE_REAL*8
        unit: deg
        physical_range: *latitudes
      - name: SUB_SPACECRAFT_LONGITUDE
        description: East longitude of the point below the spacecraft.
        format: IEEE_REAL*8
        unit: deg
        physical_range: *circle
      - name: CENTER_LATITUDE
        description: North latitude of the footprint's centre.
        format: IEEE_REAL*8
        unit: deg
        physical_range: *latitudes
      - name: CENTER_LONGITUDE
        description: East longitude of the footprint's centre.
        format: IEEE_REAL*8
        unit: deg
        physical_range: *circle
      - name: EMISSION_ANGLE
        description: The spacecraft's angle from the vertical, at the footprint.
        format: IEEE_REAL*4
        unit: deg
        physical_range: &half_circle [0, 180]
      - name: SPACECRAFT_AZIMUTH
        description: The spacecraft's bearing from the footprint.
        format: IEEE_REAL*4
        unit: deg
      - name: INCIDENCE_ANGLE
        description: The Sun's angle from the vertical, at the footprint.
        format: IEEE_REAL*4
        unit: deg
        physical_range: *half_circle
      - name: SOLAR_AZIMUTH_ANGLE
        description: The Sun's bearing from the footprint.
        format: IEEE_REAL*4
        unit: deg
      - name: PHASE_ANGLE
        description: The angle between the Sun and the spacecraft, at the footprint.
        format: IEEE_REAL*4
        unit: deg
        physical_range: *half_circle
      - name: SP_TEMPERATURE
        description: The temperature of the instrument.
        format: IEEE_REAL*4
        unit: degC
      - name: SP_PELTIER_HOT_TEMPERATURE
        description: The temperature of the Peltier cooler's hot side.
        format: IEEE_REAL*4
        unit: degC
      - name: SP_N2_RADIATOR_TEMPERATURE
        description: The temperature of the NIR2 detector's radiator.
        format: IEEE_REAL*4
        unit: degC
      - name: SP_CAL_VIS_TEMPERATURE
        description: The temperature of the calibration unit for visible light.
        format: IEEE_REAL*4
        unit: degC
      - name: SP_CAL_NIR_TEMPERATURE
        description: The temperature of the calibration unit for the near infrared.
        format: IEEE_REAL*4
        unit: degC
      - name: DPU_TEMPERATURE
        description: The temperature of the data processing unit.
        format: IEEE_REAL*4
        unit: degC
      - name: SP_POWER_P5V
        description: The voltage of the +5 V supply.
        format: IEEE_REAL*4
        unit: V
      - name: SP_POWER_M15V
        description: The voltage of the -15 V supply.
        format: IEEE_REAL*4
        unit: V
      - name: SP_POWER_P15V
        description: The voltage of the +15 V supply.
        format: IEEE_REAL*4
        unit: V
      - name: CALIBRATION
        description: The state of calibration. Its codes are not known, and both real products have 0.
        format: MSB_INTEGER*1
      - name: SP_PELTIER
        description: The state of the Peltier cooler. Its codes are not known, and both real products have 1.
        format: MSB_INTEGER*1
      - name: TC_MI_STATUS
        description: The state of the cameras TC and MI. Its codes are not known, and both real products have 1.
        format: MSB_INTEGER*1
      - name: CLOCK_COUNT_ERR_FLAG
        description: Marks an error in the clock count. Its codes are not known, and both real products have 0.
        format: MSB_INTEGER*1
      - name: SPATIAL_RESOLUTION_FLAG
        description: The spatial resolution. Its codes are not known. Both real products have 65, an ASCII A.
        format: MSB_UNSIGNED_INTEGER*1
      - name: GEOMETRIC_INFO_RECAL_FLAG
        description: How the geometry was recalculated. Its codes are not known. The real products have 67 and 75, an ASCII C and K.
        format: MSB_UNSIGNED_INTEGER*1
      - name: SUPPORT_IMAGE_LINE_POSITION
        description: The footprint's line in the image that goes with the spectra.
        format: MSB_UNSIGNED_INTEGER*2
      - name: SUPPORT_IMAGE_COLUMN_POSITION
        description: The footprint's column in that image.
        format: MSB_UNSIGNED_INTEGER*2
      - name: THUMBNAIL_LINE_POSITION
        description: The footprint's line in the thumbnail.
        format: MSB_UNSIGNED_INTEGER*2
      - name: THUMBNAIL_COLUMN_POSITION
        description: The footprint's column in the thumbnail.
        format: MSB_UNSIGNED_INTEGER*2
    rules:
      - increasing: SPACECRAFT_CLOCK_COUNT

  # The spectra, in the order of the file.
  SP_SPECTRUM_WAV:
    description: The wavelengths, in one line that serves every observation.
    attribute: wavelengths
    binary: true
    lines_of_samples: true
    keywords: {IMAGE_VALUE_TYPE: WAVELENGTH}
    columns:
      - name: WAVELENGTH
        description: The wavelength of each band. It steps back where NIR1 follows VIS.
        format: &word MSB_UNSIGNED_INTEGER*2
        items: &bands 296
        scale: 0.1
        unit: nm
  SP_SPECTRUM_RAW:
    description: The spectra as the detectors counted them.
    attribute: counts
    binary: true
    lines_of_samples: true
    keywords: {IMAGE_VALUE_TYPE: RAW_DN}
    columns:
      - name: COUNTS
        description: The raw count in each band.
        format: *word
        items: *bands
        unit: ND
  SP_SPECTRUM_REF2:
    description: The spectra as reflectance, corrected for mare.
    attribute: mare
    binary: true
    lines_of_samples: true
    keywords: {IMAGE_VALUE_TYPE: REFLECTANCE}
    columns:
      - name: MARE_REFLECTANCE
        description: The reflectance in each band, with the photometric correction for mare.
        format: *word
        items: *bands
        scale: 0.0001
        unit: ND
  SP_SPECTRUM_RAD:
    description: The spectra as radiance.
    attribute: radiances
    binary: true
    lines_of_samples: true
    keywords: {IMAGE_VALUE_TYPE: RADIANCE}
    columns:
      - name: RADIANCE
        description: The spectral radiance in each band.
        format: *word
        items: *bands
        scale: 0.01
        unit: W/m**2/micron/sr
  SP_SPECTRUM_REF1:
    description: The spectra as reflectance, corrected for highlands.
    attribute: highland
    binary: true
    lines_of_samples: true
    keywords: {IMAGE_VALUE_TYPE: REFLECTANCE}
    columns:
      - name: HIGHLAND_REFLECTANCE
        description: The reflectance in each band, with the photometric correction for highlands.
        format: *word
        items: *bands
        scale: 0.0001
        unit: ND
  SP_SPECTRUM_QA:
    description: Sixteen bits on the quality of each sample.
    attribute: quality
    binary: true
    lines_of_samples: true
    keywords: {IMAGE_VALUE_TYPE: QUALITY}
    # `bits` count from the most significant, as in PDS3. JAXA's bit n is bit 17 - n here.
    columns:
      - name: DEAD_PIXEL
        description: Whether the detector's pixel is dead. It is JAXA's bit 16.
        format: *word
        items: *bands
        part_of: &quality QUALITY
        bits: [1, 1]
        codes: {0: not dead, 1: dead}
      - name: VIS_NIR1_ENDS
        description: Marks anomalies at the long end of VIS and the short end of NIR1. It is JAXA's bit 15.
        format: *word
        items: *bands
        part_of: *quality
        bits: [2, 2]
        codes: {0: normal, 1: anomalous}
      - name: NIR1_LONG_END
        description: Marks anomalies at the long end of NIR1. It is JAXA's bit 14.
        format: *word
        items: *bands
        part_of: *quality
        bits: [3, 3]
        codes: {0: normal, 1: anomalous}
      - name: UNUSED_BITS
        description: JAXA's bits 12 and 13, which have no use.
        format: *word
        items: *bands
        part_of: *quality
        bits: [4, 5]
      - name: NIR1_NIR2_GAP
        description: The factor that closed the gap between NIR1 and NIR2. It is JAXA's bits 10 and 11.
        format: *word
        items: *bands
        part_of: *quality
        bits: [6, 7]
        codes: {0: under 0.9, 1: 0.9 to 1.0, 2: 1.0 to 1.1, 3: over 1.1}
      - name: VIS_NIR1_GAP
        description: The factor that closed the gap between VIS and NIR1. It is JAXA's bits 8 and 9.
        format: *word
        items: *bands
        part_of: *quality
        bits: [8, 9]
        codes: {0: 0.9 to 1.0, 1: 1.0 to 1.1, 2: 1.1 to 1.2, 3: under 0.9 or over 1.2}
      - name: VIS_WAVELENGTH_SHIFT
        description: How far the VIS wavelengths shifted, in units of 6 nm. It is JAXA's bits 6 and 7.
        format: *word
        items: *bands
        part_of: *quality
        bits: [10, 11]
        codes: {0: under 0.3, 1: 0.3 to 0.6, 2: 0.6 to 0.9, 3: over 0.9}
      - name: SATURATION
        description: Whether the sample reached 50,000 counts, or may be affected by saturation. It is JAXA's bit 5.
        format: *word
        items: *bands
        part_of: *quality
        bits: [12, 12]
        codes: {0: not saturated, 1: saturated or perhaps affected}
      - name: NEGATIVE_SIGNAL
        description: Whether the signal is negative once the dark is taken off. It is JAXA's bit 4.
        format: *word
        items: *bands
        part_of: *quality
        bits: [13, 13]
        codes: {0: not negative, 1: negative}
      - name: VIS_DARK_DATA
        description: Where the level 2B1 product has dark data for VIS. It is JAXA's bits 1 to 3.
        format: *word
        items: *bands
        part_of: *quality
        bits: [14, 16]
        codes:
          {0: both ends, 1: the end, 2: the start, 3: nowhere, 4: throughout, 5: anomalous, 6: undefined 6, 7: undefined 7}

dimensions:
  observation:
    rows: [*main, SP_SPECTRUM_RAW, SP_SPECTRUM_REF2, SP_SPECTRUM_RAD, SP_SPECTRUM_REF1, SP_SPECTRUM_QA]
  band:
    items: [SP_SPECTRUM_WAV, SP_SPECTRUM_RAW, SP_SPECTRUM_REF2, SP_SPECTRUM_RAD, SP_SPECTRUM_REF1, SP_SPECTRUM_QA]
    coordinate: SP_SPECTRUM_WAV/WAVELENGTH

plot:
  - y: SP_SPECTRUM_REF1/HIGHLAND_REFLECTANCE
    leave_out: &bad [SP_SPECTRUM_QA/DEAD_PIXEL, SP_SPECTRUM_QA/VIS_NIR1_ENDS, SP_SPECTRUM_QA/NIR1_LONG_END]
  - y: SP_SPECTRUM_RAD/RADIANCE
    leave_out: *bad

# The archive assigns the bundle's identifier, so none is given here and labels get a placeholder.
pds4:
  investigation:
    {name: KAGUYA, type: Mission, id: "urn:nasa:pds:context:investigation:mission.kaguya"}
  observing_system:
    - {name: KAGUYA, type: Host, id: "urn:nasa:pds:context:instrument_host:spacecraft.kaguya"}
    - {name: Spectral Profiler (SP), type: Instrument}
  target: {name: Moon, type: Satellite, id: "urn:nasa:pds:context:target:satellite.earth.moon"}
  processing_level: Calibrated
  citation:
    year: 2016
    authors: [Japan Aerospace Exploration Agency]
    description: >
      Visible and near-infrared spectra of the Moon's surface, from the Spectral Profiler of KAGUYA
      (SELENE).

errata:
  - title: The spectral coverage
    document: >
      Both labels give the three *_SPECTRAL_COVERAGE keywords as 482.6 to 980.6 nm, 894.4 to 1688.9 nm
      and 1694.9 to 2583.1 nm. The wavelengths in the same products span 512.6 to 1010.7 nm, 883.5 to
      1676.0 nm and 1702.1 to 2587.9 nm.
    decision: The keywords are read as they stand, and nothing uses them. Wavelengths come from SP_SPECTRUM_WAV.
    reason: That object gives each band its own wavelength, and USGS's notes quote its spans.
  - title: The end from which bits are counted
    document: JAXA's table counts the quality bits from 1 at the least significant.
    decision: The tables here count from the most significant, and each description gives JAXA's numbers too.
    reason: PDS3 counts so. Taken so, the bits for the detectors' ends fall on the bands at those ends.
  - title: Quality bits that JAXA's table does not explain
    document: >
      The table gives VIS_DARK_DATA the codes 0 to 5, but both products also have 6 and 7. They occur
      only at bands 99 and 183, which are marked as bad, and whose low bits are unlike any others.
    decision: Both codes are read, with no warning. Do not rely on the other fields of a bad sample.
    reason: They would otherwise put a warning on every product that has been tried.
  - title: The order of the reflectances
    document: >
      SP_SPECTRUM_REF2 lies before SP_SPECTRUM_REF1 in the file, and the labels describe the two alike.
    decision: Each is found by its pointer. REF1 is taken to be for highlands, and REF2 for mare.
    reason: USGS's notes say so. The products themselves do not.
  - title: Numbers in quotation marks
    since: "03"
    document: >
      Version 02 puts SATELLITE_MOVING_DIRECTION in quotation marks. Version 03 does not, but quotes
      the two clock counts together with their unit.
    decision: All three are numbers in both versions. Each version is written in its own way.
    reason: A program can then treat the two versions alike.
  - title: The unit ND
    document: The labels give the counts and the reflectances the unit ND, and do not explain it.
    decision: It is kept as it stands, and no value is converted for it.
    reason: Neither has a dimension, which may be what it means.
  - title: The empty object
    document: Labels describe an L2D_RESULT_ARRAY of no lines, and point to it one byte past the end of the file.
    decision: It is no table. New labels have it too, and a label that gives it lines gets a warning.
    reason: Both real products have it so, and nothing says what it would hold.
  - title: Keywords that have only been seen as N/A
    document: >
      Both labels say N/A for DAYTIME_EQUATOR_CROSSING_LON and for the numbers of points in the two margins.
    decision: >
      They are taken for a longitude in degrees and two integers. Any number or time may be N/A, and
      then reads as missing.
    reason: Their names suggest those types.
  - title: Ranges
    document: No source gives a range for any value in the label or the tables.
    decision: >
      Latitudes, longitudes and the angles of the light get their physical ranges, and the docs mark
      these with a dagger. Azimuths get none.
    reason: Nothing says whether an azimuth runs from 0 or from -180.

examples:
  names: # synthetic
    - text: SP_2C_02_02900_S204_E0315.spc
      values: {version: "02", revolution: 2900, latitude: -20.4, longitude: 31.5}
      revision: "02"
    - text: SP_2C_03_00731_N008_E3599.lbl
      values: {version: "03", revolution: 731, latitude: 0.8, longitude: 359.9}
      revision: "03"
  rows: # synthetic
    - text: >
        41CAB6A8 E0200000 41A40000 418C0000 43730000 41900000 41A20000 41940000 41B00000 40980000
        40900000 40880000 41180000 411C0000 42C88000 3FC00000 C034A000 00000000 403F8000 00000000
        C034C000 00000000 403F8000 00000000 3FA00000 40600000 42220000 438C2000 42230000 41A00000
        C1280000 C1340000 41920000 41960000 41580000 40A00000 C1700000 41700000 00010100 414B001B
        01E20008 00E4
      values:
        [896356800.25, 20.5, 17.5, 243, 18, 20.25, 18.5, 22, 4.75, 4.5, 4.25, 9.5, 9.75, 100.25,
         1.5, -20.625, 31.5, -20.75, 31.5, 1.25, 3.5, 40.5, 280.25, 40.75, 20, -10.5, -11.25,
         18.25, 18.75, 13.5, 5, -15, 15, 0, 1, 1, 0, 65, 75, 27, 482, 8, 228]
    - text: >
        41CAB6A8 E0500000 41A40000 418C0000 43730000 41900000 41A20000 41940000 41B00000 40980000
        40900000 40880000 41180000 411C0000 42C88000 3FC00000 C0349C00 00000000 403F8000 00000000
        C034BC00 00000000 403F8000 00000000 3FA00000 40600000 42220000 438C2000 42230000 41A00000
        C1280000 C1340000 41920000 41960000 41580000 40A00000 C1700000 41700000 00010100 414B0037
        01E20015 00E4
      values:
        [896356800.625, 20.5, 17.5, 243, 18, 20.25, 18.5, 22, 4.75, 4.5, 4.25, 9.5, 9.75, 100.25,
         1.5, -20.609375, 31.5, -20.734375, 31.5, 1.25, 3.5, 40.5, 280.25, 40.75, 20, -10.5,
         -11.25, 18.25, 18.75, 13.5, 5, -15, 15, 0, 1, 1, 0, 65, 75, 55, 482, 21, 228]
    - text: >
        41CAB6A8 E0800000 41A40000 418C0000 43730000 41900000 41A20000 41940000 41B00000 40980000
        40900000 40880000 41180000 411C0000 42C88000 3FC00000 C0349800 00000000 403F8000 00000000
        C034B800 00000000 403F8000 00000000 3FA00000 40600000 42220000 438C2000 42230000 41A00000
        C1280000 C1340000 41920000 41960000 41580000 40A00000 C1700000 41700000 00010100 414B0053
        01E20022 00E4
      values:
        [896356801, 20.5, 17.5, 243, 18, 20.25, 18.5, 22, 4.75, 4.5, 4.25, 9.5, 9.75, 100.25,
         1.5, -20.59375, 31.5, -20.71875, 31.5, 1.25, 3.5, 40.5, 280.25, 40.75, 20, -10.5,
         -11.25, 18.25, 18.75, 13.5, 5, -15, 15, 0, 1, 1, 0, 65, 75, 83, 482, 34, 228]
