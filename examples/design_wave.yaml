# A design wave on a sheared current, and a search for the governing case. From the checkout's root:
#
#     crestline run examples/design_wave.yaml
#
# The numbers are made up. Periods are as seen at a fixed point; speeds are positive with the wave.

wave_currents:
  design:
    height: 13
    period: 11
    depth: 200
    current: {profile: linear, surface: 1.5, bed: 0.0}
    diameter: 1.0
    z: [0, -5, -20]

  monopile:                       # 24 cases; those that break are marked, and the rest go on
    height: [12, 15]
    period: [8, 10, 12, 14]
    depth: 30
    current:
      - {profile: power_law, surface: 1.2}
      - {profile: power_law, surface: -1.2}
      - {profile: table, file: examples/current_profile.csv}
    diameter: 6.0
    cd: 0.7
    z: [5, 0, -10, -20, -30]
