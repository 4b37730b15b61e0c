models:
  - name: int_returns_by_region
    description: One row per assessment, programme and region of recapture.

unit_tests:
  - name: a_region_has_the_returns_of_all_its_fisheries
    model: int_returns_by_region
    given:
      - input: ref('int_returns_by_fishery')
        rows:
          - {region: 1, fishery: 1, returned: 3, purse_seine_returned: 3}
          - {region: 1, fishery: 2, returned: 2, purse_seine_returned: 0}
    expect:
      rows:
        - {region: 1, returned: 5, purse_seine_returned: 3}
