# Does the coupling of wind and waves change sign with the wind's speed? A regular wave under a
# slower and a faster wind. It needs OpenFOAM; docs/flume.md has the cost and outcome.

flumes:
  slow: &wave {size: reduced, height: 3, period: 7.854, gauge_distance: 100, start_up: 45,
               duration: 63, wind_speed: 5, heights: [6, 9, 12]}
  fast: {<<: *wave, wind_speed: 20}
