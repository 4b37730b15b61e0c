models:
  - name: int_returns_over_time
    description: >
      One row per assessment, programme and period at liberty, with the releases that could have been returned in it,
      corrected for all but shedding, and the usable recoveries that were.

unit_tests:
  - name: a_fish_counts_only_in_periods_that_ended_within_the_data
    model: int_returns_over_time
    given:
      - input: ref('int_fish')
        format: csv
        rows: |
          record_id,release_date,second_tag_number
          1,2010-01-01,A2
          2,2010-01-01,
          3,2010-01-16,
          4,2010-01-16,
          5,2010-01-01,
      - input: ref('int_assessed_releases')
        format: csv
        rows: |
          record_id,fish_id,assessment,species,programme,region,year,quarter,length_bin_cm,is_kept
          1,A,a,SKJ,P,1,2010,1,40,true
          2,B,a,SKJ,P,1,2010,1,40,true
          3,C,a,SKJ,P,1,2010,1,40,true
          4,D,a,SKJ,P,1,2010,1,40,true
          5,E,a,SKJ,P,1,2010,1,40,false
      - input: ref('release_corrections')
        format: csv
        rows: |
          assessment,programme,region,year,quarter,length_bin_cm,usability_factor,tagger_factor
          a,P,1,2010,1,40,0.5,0.5
      - input: ref('recoveries')
        format: csv
        rows: |
          assessment,fish_id,recovery_date,days_at_liberty,status
          a,A,2010-01-11,10,usable
          a,B,2010-01-02,1,unusable
          a,C,2010-01-25,9,usable
          a,D,2010-02-01,16,usable
      - {input: "source('raw', 'setting_mortality')", rows: [{period_days: 10, periods: 2}]}
      - {input: ref('int_reporting_lag'), rows: [{complete_until: 2010-01-31}]}
      - {input: "source('raw', 'setting_assessments')", rows: [{assessment: a}]}
      - {input: "source('raw', 'setting_corrections')", rows: [{base_mortality: 0.5}]}
      - {input: "source('raw', 'setting_switched_off')", rows: []}
    expect:
      rows:
        - {period: 1, followed_releases: 0.5, double_tagged_share: 0.25, returned: 1}
        - {period: 2, followed_releases: 0.25, double_tagged_share: 0.5, returned: 1}
