models:
  - name: int_release_and_catch_regions
    description: >
      The rows of int_position_regions for the positions of releases and catch. What reads only these is not built
      again when a recovery moves.

unit_tests:
  - name: a_region_holds_its_west_and_south_edges_only
    description: Region 1 is a box across Greenwich, 350 to 10 east. Region 2 is a triangle across the date line.
    model: int_release_and_catch_regions
    given:
      - input: source('raw', 'setting_region_edges')
        format: csv
        rows: |
          assessment,region,part,part_west,from_longitude,from_latitude,to_longitude,to_latitude
          a,1,1,350,350,0,350,10
          a,1,1,350,370,10,370,0
          a,2,2,170,170,0,170,20
          a,2,2,170,170,20,190,0
      - input: ref('stg_releases')
        format: csv
        rows: |
          latitude,longitude
          0,350
          5,9.99
          5,10
          10,355
          5,349.99
          5,184
          5,186
      - input: ref('stg_catch')
        rows: [{latitude: 19, longitude: 170}]
    expect:
      format: csv
      rows: |
        latitude,longitude,region
        0,350,1
        5,9.99,1
        5,184,2
        19,170,2
