models:
  - name: row_accounts__tags
    description: One row per outcome of each step that releases and recoveries pass through.

unit_tests:
  - name: each_tag_record_is_counted_once_a_step_under_its_first_reason
    model: row_accounts__tags
    given:
      - input: ref('int_release_accounts')
        rows: [{input_table: releases, step: select, outcome: kept, row_count: 4}]
      - input: ref('int_linked_recoveries')
        rows: [{fish_id: A, is_duplicate: false}, {fish_id: A, is_duplicate: true}, {is_duplicate: false}]
      - input: ref('int_classified_recoveries')
        format: csv
        rows: |
          assessment,status,reasons
          a,unusable,"[missing_date,missing_gear]"
          a,duplicate,[duplicate]
          ,unmatched,[no_matching_release]
    expect:
      format: csv
      rows: |
        input_table,step,outcome,row_count
        releases,select,kept,4
        recoveries,link,kept,1
        recoveries,link,duplicate,1
        recoveries,link,unmatched,1
        recoveries,select,missing_date,1
        recoveries,select,duplicate,1
