# Wind and waves as one correlated set, their loads on a turbine, and the coherence read back.
#
#     crestline run examples/wind_waves.yaml
#
# The numbers are made up. Heights are above still water, and wind_speed is the mean at 10 m.

sea_states:
  rough: {spectrum: jonswap, hs: 5, tp: 9, depth: 30}
  swell: {spectrum: jonswap, hs: 3, tp: 14, gamma: 7, depth: 30}

wind_waves:
  turbine:
    sea_state: rough
    wind_speed: 18
    heights: [8, 11, 15, 25, 40, 55, 70, 90]
    z: [0, -10]
    duration: 3600
    time_step: 0.25
    seed: 1
    pile: {diameter: 6, cd: 0.8, cm: 2}
    tower: {diameter: 6, top_diameter: 3.9, top_drag_area: 1500}

  deck:                           # light wind over swell, at points [y, height] along a bridge
    sea_state: swell
    wind_speed: 6
    wind_spectrum: npd
    coherence: potential_flow
    points: [[-30, 12], [0, 12], [30, 12], [0, 20]]
    duration: 3600
    time_step: 0.25

coherences:
  read_back: {wind_waves: turbine}
  # For series of your own:
  # mast: {files: [mast.csv], elevation_column: eta, wind_columns: [u10, u14], heights: [10, 14]}
