models:
  - name: int_release_doubts
    description: One row per release record and plausibility rule that it breaks.
    columns:
      - name: reason
        description: The rule's name within its input table.
      - name: detail
        description: What is wrong with this record, in plain words.
      - name: is_accepted
        description: Whether a fix accepts the finding.
      - name: is_excluding
        description: Whether the finding sets the record aside.

unit_tests:
  - name: a_doubt_excludes_if_the_settings_say_so_and_no_fix_accepts_it
    model: int_release_doubts
    given:
      - {input: "source('latest', 'project_exclusions')", rows: []}
      - input: ref('stg_releases')
        format: csv
        rows: |
          record_id,event_id,species,release_date,length_cm
          1,A,SKJ,2020-01-02,110
          2,A,SKJ,2020-01-02,111
          3,A,SKJ,2020-01-02,14
          4,A,WAH,2020-01-03,300
          5,B,SKJ,,50
      - input: ref('int_release_stops')
        format: csv
        rows: |
          event_id,is_misplaced,is_inland,is_at_zero_zero,is_far_from_event,is_far_from_cruise,is_date_far_from_event
          B,true,true,true,true,true,true
      - input: source('raw', 'setting_length_limits')
        rows: [{species: SKJ, shortest_cm: 15, longest_cm: 110}]
      - input: source('raw', 'setting_plausibility_rules')
        rows: [{rule_id: releases.implausible_length, is_excluding: true}]
      - input: ref('stg_release_fixes')
        rows: [{input_table: releases, record_id: 3, accepted_rule_id: releases.implausible_length}]
      - {input: "ref('stg_run_day')", rows: [{started_at: 2020-01-01}]}
    expect:
      format: csv
      rows: |
        record_id,reason,is_excluding
        2,implausible_length,true
        3,implausible_length,false
        4,in_future,true
        5,on_land,false
        5,at_zero_zero,false
        5,far_from_event,false
        5,far_from_cruise,false
        5,date_far_from_event,false
