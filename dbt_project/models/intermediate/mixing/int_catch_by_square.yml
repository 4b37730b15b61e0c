models:
  - name: int_catch_by_square
    description: One row per region, quarter and square of 5 degrees with purse-seine catch of the assessment's species.

unit_tests:
  - name: catch_is_the_adjusted_where_there_is_one_and_of_the_assessed_species
    model: int_catch_by_square
    given:
      - input: ref('int_screened_catch')
        format: csv
        rows: |
          record_id,year,quarter,latitude,longitude,skj_t,bet_t
          1,2010,1,0.5,150.5,100,1
          2,2010,1,4.5,154.5,100,2
          3,2010,2,0.5,150.5,100,0
          4,2010,,0.5,150.5,100,5
      - {input: ref('adjusted_catch'), rows: [{record_id: 1, skj_t: 91, bet_t: 10}]}
      - input: ref('int_release_and_catch_regions')
        rows:
          - {assessment: a, latitude: 0.5, longitude: 150.5, region: 1}
          - {assessment: a, latitude: 4.5, longitude: 154.5, region: 1}
      - {input: "source('raw', 'setting_assessments')", rows: [{assessment: a, species: BET}]}
    expect:
      rows: [{recapture_quarter: 1, cell: 1326, catch_t: 12}]
