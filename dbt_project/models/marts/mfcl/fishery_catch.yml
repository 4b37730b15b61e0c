models:
  - name: fishery_catch
    description: One row per region, fishery and quarter, with the adjusted purse-seine catch of an assessment's species.

unit_tests:
  - name: catch_goes_to_the_first_purse_seine_fishery_that_fits
    description: >
      Fishery 1 is longline, 2 takes one flag, and 3 and 4 take log sets either side of Greenwich. Each record's
      tonnes are a power of two, so a sum says which records it holds.
    model: fishery_catch
    given:
      - input: source('raw', 'setting_assessments')
        rows: [{assessment: a, species: YFT, last_year: 2010}, {assessment: lists_none, species: YFT}]
      - input: source('raw', 'setting_fishery_rules')
        format: csv
        rows: |
          assessment,priority,fishery,region,gear,flag,set_type,area_west,area_east,area_south,area_north
          a,1,1,1,LL,,,,,,
          a,2,2,1,,PH,,,,,
          a,3,3,1,PS,,log,350,365,0,10
          a,4,4,1,PS,,log,,,,
      - {input: ref('int_screened_catch'), rows: []}
      - input: ref('int_release_and_catch_regions')
        format: csv
        rows: |
          assessment,latitude,longitude,region
          a,0,4,1
          a,0,5,1
          a,10,4,1
      - input: ref('adjusted_catch')
        format: csv
        rows: |
          record_id,year,quarter,flag,set_type,latitude,longitude,skj_t,yft_t
          1,2010,1,PH,log,0,4,1000,1
          2,2010,1,JP,log,0,4,1000,2
          3,2010,1,JP,log,0,5,1000,4
          4,2010,1,JP,log,10,4,1000,8
          5,2010,1,JP,,0,4,1000,16
          6,2010,1,JP,log,,,1000,32
          7,2010,1,JP,log,50,50,1000,64
          8,2011,1,JP,log,0,4,1000,128
    expect:
      format: csv
      rows: |
        assessment,region,fishery,catch_t
        a,1,2,1
        a,1,3,2
        a,1,4,12
        a,1,,16
        a,,,32

  - name: catch_that_is_left_as_logged_is_counted_by_its_cause
    description: >
      The second quarter has no known catch, and so no row. Records 7 and 9 are excluded, but only 7 is unreadable:
      the empty cells of 8 to 10 mean that none was logged.
    model: fishery_catch
    given:
      - {input: "source('raw', 'setting_assessments')", rows: [{assessment: a, species: YFT}]}
      - {input: "source('raw', 'setting_fishery_rules')", rows: [{assessment: a, priority: 1, fishery: 1, region: 1}]}
      - {input: ref('int_release_and_catch_regions'), rows: [{assessment: a, latitude: 0, longitude: 4, region: 1}]}
      - input: ref('int_screened_catch')
        rows: [{record_id: 3}, {record_id: 5}, {record_id: 6}, {record_id: 7}, {record_id: 8, total_t: 1}]
      - input: ref('adjusted_catch')
        format: csv
        rows: |
          record_id,quarter,latitude,longitude,status,yft_t
          1,1,0,4,adjusted,1
          2,1,0,4,no_model,2
          3,1,0,4,missing_catch,4
          4,1,0,4,excluded_flag,8
          5,1,0,4,missing_catch,
          6,2,0,4,missing_catch,
          7,1,0,4,excluded_flag,
          8,1,0,4,no_model,
          9,1,0,4,excluded_flag,
          10,1,0,4,no_model,
    expect:
      rows: [{quarter: 1, catch_t: 15, unadjusted_t: 6, excluded_t: 8, unknown_records: 2}]
