# Return values from thirty years of hourly buoy statistics, as Manly Hydraulics Laboratory
# publishes them (docs/field-data.md). From the checkout's root:
#
#     crestline run examples/design_heights.yaml

campaigns:
  coffs_harbour: &nsw
    files: ../shared/data/nsw-hmax/COFHOW*.zip
    hs_definition: h13            # the provider's Hsig is the mean of the highest third
    record_minutes: 34.133        # 2048 s of each hour
    return_periods: [1, 10, 50, 100]

  crowdy_head:
    <<: *nsw
    files: ../shared/data/nsw-hmax/CRHDOW*.zip

  sydney:
    <<: *nsw
    files: ../shared/data/nsw-hmax/SYDDOW*.zip
