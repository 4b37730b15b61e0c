models:
  - name: int_returns_by_fishery
    description: One row per assessment, programme, region, fishery and gear of recapture, to weight their reporting rates.

unit_tests:
  - name: only_usable_recoveries_weight_a_region
    model: int_returns_by_fishery
    given:
      - input: ref('recoveries')
        rows: [{region: 1, gear: PS, status: usable}, {region: 1, gear: LL, status: usable}, {region: 2, status: unusable}]
    expect:
      rows:
        - {region: 1, gear: PS, returned: 1, purse_seine_returned: 1}
        - {region: 1, gear: LL, returned: 1, purse_seine_returned: 0}
