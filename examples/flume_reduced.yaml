# The base case of Wei et al. (2025) on the default mesh, with a calibrated wavemaker. It needs
# OpenFOAM; docs/flume.md has the cost and outcome.

studies: [wei2025]

sea_states:
  hs6: {spectrum: jonswap_goda, hs: 6, tp: 7.854, depth: 50, band_rad_s: [0.3, 3.0]}

flumes:
  trial: {size: reduced, sea_state: hs6, duration: 200, gain: 1.2, seed: 11}
  base: {size: reduced, sea_state: hs6, calibration: trial, wind_speed: 12.8,
         heights: [8, 10, 12, 14, 16], seed: 1}

coherences:
  base: {flumes: [base], segments: 8}
