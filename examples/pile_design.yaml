# From a buoy's raw files to the design shear and moment of a pile. From the checkout's root:
#
#     crestline run examples/pile_design.yaml
#
# The files keep their own licence, so they are not in this repository: docs/field-data.md says
# where they are published. The path below is that of the tests' default folder.

campaigns:
  waverider:                        # 34 half hours of a Datawell buoy, Hm0 3.0 to 3.7 m
    files: ../shared/data/datawell-raw/*.raw
    depth: 30                       # assumed: the site is not published

sea_states:
  records: {campaign: waverider, record: all}     # or `highest`, or a time

loads:
  leg:                              # results/loads/leg/pile.nc, for the record that governs
    sea_state: records
    diameter: 1.2
    cd: 1.05
    cm: 1.8
    current_speed: 0.5
    storm_hours: 3
    pile:
      tide: 1.5
      marine_growth: {thickness: 0.05, top: 0}
    time_series: {time_step: 0.25}

  brace:                            # the force per metre at three levels, in the same records
    sea_state: records
    diameter: 0.5
    z: [-4, -10, -20]
