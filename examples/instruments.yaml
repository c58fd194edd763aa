# Real files as they come off their instruments, each with only the keys that it cannot tell.
# docs/field-data.md says where they are published. From the checkout's root:
#
#     crestline run examples/instruments.yaml

campaigns:
  datawell: {files: ../shared/data/datawell-raw}
  clallam_card: {files: ../shared/data/spotter-clallam/*.CSV}
  ireland: {files: ../shared/data/spotter-ireland}
  sequim: {files: ../shared/data/spotter-sequim}        # many restarts, and a buoy being moved
  sofar: {files: ../shared/data/spotter-sofar}          # mostly GPS drift: no record is usable
  cdip: {files: ../shared/data/cdip/067*.nc}
  awac: {files: ../shared/data/nortek-awac}
  ndbc: {files: ../shared/data/ndbc/46042*}             # spectra only

  pressure:
    files: ../shared/data/pressure
    unit: Pa
    sample_rate_hz: 10
    record_minutes: 17.0666666667                       # five bursts of 1024 s, end to end
    sensor_height: 0.05
    band_hz: [0.05, 5]                                  # the band and the cut-off of its provider
    pressure_cutoff_hz: 0.55

  flume: {files: ../shared/data/lab-columns, column: 2, unit: cm, band_hz: [0.2, 3], segment_seconds: 30}
  labview: {files: ../shared/data/lab-lvm, column: S4, unit: cm, band_hz: [0.4, 5], segment_seconds: 20}
