models:
  - name: int_placed_releases
    description: >
      One row per release record and assessment of its species (once, if there is none), with its release group and
      length bin, judged on its own values alone.
    columns:
      - name: year
        description: Year of release.
      - name: quarter
        description: Quarter of release.
      - name: length_bin_cm
        description: Lower edge of the release length bin, in cm.
      - name: reasons
        description: Every reason for setting the record aside.

unit_tests:
  - name: releases_are_binned_and_filtered_by_region_length_and_date
    model: int_placed_releases
    given:
      - input: ref('stg_releases')
        format: csv
        rows: |
          record_id,species,release_date,latitude,longitude,length_cm,missing_fields
          1,SKJ,2010-04-01,0,150,51.9,[]
          2,SKJ,2010-04-01,0,150,110,[]
          3,SKJ,2010-07-01,9,99,2,[]
          4,YFT,2010-04-01,0,150,50,[]
          5,BET,2011-01-01,0,150,9,[]
      - input: source('raw', 'setting_assessments')
        format: csv
        rows: |
          assessment,species,first_bin_cm,bin_count,bin_width_cm,last_year,last_release_date
          skj,SKJ,2,54,2,,2010-06-30
          bet,BET,10,95,2,2010,
      - input: ref('int_release_and_catch_regions')
        format: csv
        rows: |
          assessment,latitude,longitude,region
          skj,0,150,2
          bet,0,150,3
      - input: ref('int_release_doubts')
        rows: [{record_id: 1, reason: on_land, is_excluding: false}, {record_id: 4, reason: on_land, is_excluding: true}]
    expect:
      format: csv
      rows: |
        record_id,assessment,region,quarter,length_bin_cm,reasons
        1,skj,2,2,50,[]
        2,skj,2,2,110,[outside_length_range]
        3,skj,,3,2,"[outside_regions,after_cutoff]"
        4,,,2,,"[no_assessment,on_land]"
        5,bet,3,1,8,"[outside_length_range,after_cutoff]"
