# The coherence claims of Wei et al. (2025), tested on a workstation: their base case with two
# seeds, two other winds, and a lower sea. It needs OpenFOAM; docs/flume.md has the cost and outcome.

studies: [wei2025]

sea_states:
  hs6: &sea {spectrum: jonswap_goda, hs: 6, tp: 7.854, depth: 50, band_rad_s: [0.3, 3.0]}
  hs3: {<<: *sea, hs: 3}

flumes:
  # The wavemaker is calibrated without wind, and on other seeds than those that are measured.
  hs6_trial: &trial {sea_state: hs6, cell_length: 1.5, cell_height: 1.5, duration: 200,
                     gain: 1.2, seed: 11}
  hs3_trial: {<<: *trial, sea_state: hs3, gain: 1.1}

  # Figs 8, 9 and 13. The study pools the runs that differ only in their seed.
  base_1: &base {sea_state: hs6, cell_length: 1.5, cell_height: 1.5, calibration: hs6_trial,
                 wind_speed: 12.8, heights: [8, 10, 12, 14, 16], seed: 1}
  base_2: {<<: *base, seed: 2}
  base_2_again: {<<: *base, seed: 2, calibration: base_2}  # A second round, on its own seed.

  # Fig. 12.
  wind5: {<<: *base, wind_speed: 5, seed: 4}
  wind20: {<<: *base, wind_speed: 20, seed: 5}

  # Fig. 10.
  hs3: {<<: *base, sea_state: hs3, calibration: hs3_trial, heights: [5, 7, 9, 11, 13], seed: 6}

  # Figs 4 to 7.
  waves: {sea_state: hs3, cell_length: 1.5, cell_height: 1.5, calibration: hs3_trial}
  wind: {cell_length: 1.5, cell_height: 1.5, wind_speed: 12.8, heights: [6, 10, 16]}
