# Where a steep wave loses its height: flume.md reads these runs. It needs OpenFOAM.

flumes:
  steep: &wave {height: 2, period: 4.4, depth: 40, cell_length: 1, cell_height: 0.25,
                gauge_distance: 60, beach_length: 45, start_up: 45, duration: 18}
  low: {<<: *wave, height: 0.5}
