models:
  - name: int_release_repairs
    description: >
      One row per release and repair that brings its position, or its date, back to those of other releases.
    columns:
      - name: repair
        description: The fault supposed.
      - name: new_values
        description: The new value of each column that the repair changes, as text.
      - name: is_confident
        description: Whether the repair is marked confident.
      - name: evidence
        description: Why the repair is likely, in plain words.

unit_tests:
  # 3 comes within 111 km of a release of the month before; 4 only of one five months later. Either sign brings 6 back
  # to its event: 46 km for the longitude, 60 km for the latitude.
  - name: a_release_is_repaired_only_back_to_its_event_or_to_other_releases
    model: int_release_repairs
    given:
      - input: ref('stg_releases')
        format: csv
        rows: |
          record_id,programme,release_date,latitude,longitude
          1,P,2010-01-02,-2,150
          2,P,2010-02-01,2,150
          3,P,2010-01-02,5,34
          4,P,2010-01-02,20,30
          5,P,2010-01-02,-2,150
          6,P,2010-01-02,0.3,179.7
      - input: ref('int_release_stops')
        format: csv
        rows: |
          programme,release_date,latitude,longitude,is_misplaced,is_far_from_event,event_latitude,event_longitude,is_date_far_from_event,event_date
          P,2010-01-02,-2,150,true,true,2,150,false,
          P,2010-02-01,2,150,false,false,2,150,true,2010-01-02
          P,2010-01-02,5,34,true,false,,,false,
          P,2009-12-20,6,326,false,false,,,false,
          P,2010-01-02,20,30,true,false,,,false,
          P,2010-06-01,20,330,false,false,,,false,
          P,2010-01-02,0.3,179.7,true,true,-0.1,180.2,false,
      - input: ref('int_release_doubts')
        format: csv
        rows: |
          record_id,is_accepted
          1,false
          2,false
          3,false
          4,false
          5,true
          6,false
      - {input: "source('raw', 'setting_quality')", rows: [{event_distance_km: 100, repair_distance_km: 300}]}
      - {input: "source('raw', 'setting_inland')", rows: []}
      - {input: "source('raw', 'cell_faults')", rows: []}
      - {input: "ref('stg_release_fixes')", rows: []}
    expect:
      format: csv
      rows: |
        record_id,repair,new_values,is_confident
        1,flipped_latitude,{latitude=2.0},true
        2,swapped_day_and_month,{release_date=2010-01-02},true
        3,flipped_longitude,{longitude=-34.0},true
        6,flipped_longitude,{longitude=-179.7},false
