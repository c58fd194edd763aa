# Three real records, from raw file to Hmax scores and a load. From the checkout's root:
#
#     crestline run examples/field_records.yaml
#
# The files keep their own licences, so they are not in this repository: docs/field-data.md says
# where each is published. The paths below are those of the tests' default folder.

campaigns:
  clallam:                        # a day of a Sofar Spotter buoy, as CF NetCDF
    files: ../shared/data/spotter-clallam/*.nc

  jsce:                           # one burst of 20 minutes, with a worked answer
    files: ../shared/data/jsce/901.txt
    band_hz: [0.0, 1.0]           # every frequency, as in its provider's Hm0

  wafo:                           # WAFO's sea.dat
    files: ../shared/data/wafo/sea.dat
    record_minutes: 40            # keeps its 39.7 minutes whole
    band_hz: [0.0, 2.0]

sea_states:
  jsce: {campaign: jsce, record: highest, depth: 15}   # the gauge's mean level, taken as the depth

loads:
  pile: {sea_state: jsce, diameter: 0.8, cd: 1.0, cm: 2.0, z: [-1, -3, -6, -10, -15]}
