# The least work that writes every kind of result, but for the flume's. All of it is simulated.
# docs/write_results_pages.py describes those results, and tests/release pins their names.

campaigns:
  campaign:
    simulate: {records: 1400, interval_minutes: 360, tp: [5, 9], direction: 240}
    directional: {}
    record_minutes: 6
    depth: 40
    return_periods: [1, 2]
    storms: {threshold_quantile: 0.96, draws: 100}
    climate: {}
    contours: {return_periods: [1], method: iform}

annual_maxima:
  maxima: {heights: [4.1, 5.3, 3.8, 4.6, 6.2, 4.4, 5.0, 3.9], hs_definition: h13, depth: 20}

sea_states:
  single: {spectrum: jonswap, hs: 4, tp: 9, depth: 40}
  set: {spectrum: jonswap, hs: 4, tp: [8, 10], depth: 40}
  spread: {spectrum: jonswap, hs: 4, tp: 9, depth: 40, direction: 240, spreading: {cos2s: 10}}

structures:
  structure: {members: {start: [0, 0, -40], end: [4, 2, 12], diameter: [2, 1]}}
  pile: {monopile: {diameter: 2, bottom: -40}}

designs:
  design:
    campaign: campaign
    structure: pile
    return_periods: [1]
    waves: linear
    theory: linear
    sample_blocks: 512
    deck_level: 15
    wind: {wind_speed: 25, areas: [{area: 100, z: 20}]}
    load_factors: {waves: 1.35}
    fatigue: {wall_thickness: 0.04, natural_period: 3, damping_ratio: 0.05}

loads:
  spread: {sea_state: spread, diameter: 1.2, z: [-5], axis: 270, sample_blocks: 512, pile: {}, time_series: {duration: 60}}
  spread_frame: {sea_state: spread, structure: structure, sample_blocks: 512}
  frame:
    sea_state: set
    structure: structure
    waves: linear
    direction: [0, 270]
    sample_blocks: 512
    time_series: {duration: 60}
  load:
    sea_state: set
    diameter: 1.2
    z: [-5, -10]
    sample_blocks: 512
    pile: {}
    time_series: {duration: 60}
    response:
      oscillator: {mass: 1.0e6, natural_period: 4, damping_ratio: 0.02}
      cantilever: {length: 60, bending_stiffness: 1.0e11, mass_per_length: 3000, damping_ratio: 0.02}
      roll: {metacentric_height: 1.0, radius_of_gyration: 7, damping_ratio: 0.1}
      pitch: {metacentric_height: 90, radius_of_gyration: 25, damping_ratio: 0.2}

wave_currents:
  wave: {height: 5, period: 9, depth: 40, diameter: 1.0, z: [0, -5], current: {profile: linear, surface: 1}}
  frame: {height: 5, period: 9, depth: 40, structure: structure, theory: linear, direction: [0, 270]}

wind_waves:
  wind:
    sea_state: single
    wind_speed: 12
    heights: [8, 12]
    z: [0]
    duration: 600
    time_step: 0.5
    realisations: 4
    pile: {diameter: 2}
    tower: {diameter: 2}

coherences:
  coherence: {wind_waves: wind}
