models:
  - name: int_flag_weights
    description: >
      One row per programme, region and flag, weighted by its catch of the species over the years that the programme's
      trials span.

unit_tests:
  - name: flags_are_weighted_by_catch_in_the_trials_years_without_the_small_ones
    model: int_flag_weights
    given:
      - input: ref('int_weighted_stocks')
        rows:
          - {assessment: a, species: YFT, programme: A, min_flag_share: 0.2, first_year: 2010, last_year: 2011}
          - {assessment: a, species: YFT, programme: B, min_flag_share: 0.2, first_year: 2012, last_year: 2012}
      - input: ref('stg_catch')
        format: csv
        rows: |
          year,flag,latitude,longitude,skj_t,yft_t
          2010,US,1,150,1,60
          2011,JP,1,150,1,20
          2011,KR,1,150,900,20.0
          2011,JP,1,150,1,0
          2011,,1,150,1,500
          2012,TW,1,150,1,7
          2011,US,2,150,1,0
      - input: ref('int_release_and_catch_regions')
        rows:
          - {assessment: a, latitude: 1, longitude: 150, region: 1}
          - {assessment: a, latitude: 2, longitude: 150, region: 2}
    expect:
      rows:
        - {programme: A, region: 1, flag: US, catch_share: 0.6, weight: 1}
        - {programme: A, region: 1, flag: JP, catch_share: 0.2, weight: 0}
        - {programme: A, region: 1, flag: KR, catch_share: 0.2, weight: 0}
        - {programme: B, region: 1, flag: TW, catch_share: 1, weight: 1}
