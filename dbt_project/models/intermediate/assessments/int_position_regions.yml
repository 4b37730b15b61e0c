models:
  - name: int_position_regions
    description: One row per assessment and distinct position that lies inside one of its regions.

unit_tests:
  - name: each_position_is_placed_once_whichever_tables_have_it
    model: int_position_regions
    given:
      - input: source('raw', 'setting_region_edges')
        format: csv
        rows: |
          assessment,region,part,part_west,from_longitude,from_latitude,to_longitude,to_latitude
          a,1,1,10,10,0,10,10
          a,1,1,10,20,10,20,0
      - input: ref('int_release_and_catch_regions')
        rows:
          - {assessment: a, latitude: 1, longitude: 11, region: 1}
          - {assessment: a, latitude: 2, longitude: 12, region: 1}
      - input: ref('stg_recoveries')
        format: csv
        rows: |
          latitude,longitude,best_latitude,best_longitude
          2,12,3,13
          4,14,4,24
      - input: ref('stg_logbook_sets')
        rows: [{latitude: 4, longitude: 14}, {latitude: 5, longitude: 15}]
    expect:
      format: csv
      rows: |
        latitude,longitude,region
        1,11,1
        2,12,1
        3,13,1
        4,14,1
        5,15,1
