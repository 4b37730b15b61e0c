models:
  - name: int_findings
    description: >
      One row per finding of a built-in rule. Only cells and rows that could not be read have their place and value
      yet.

unit_tests:
  - name: every_reason_in_the_register_is_one_finding_however_many_assessments_give_it
    model: int_findings
    given:
      - input: ref('int_rule_register')
        format: csv
        rows: |
          rule_id,input_table,reason,column_name
          recoveries.outside_regions,recoveries,outside_regions,latitude
          recoveries.on_land,recoveries,on_land,latitude
          seeding_trials.none_seeded,seeding_trials,none_seeded,seeded
          catch.unreadable_cell,catch,unreadable_cell,
          catch.ragged_row,catch,ragged_row,
      - input: ref('int_classified_recoveries')
        rows:
          - {record_id: 1, assessment: b, reasons: "[outside_regions,on_land]"}
          - {record_id: 1, assessment: a, reasons: "[outside_regions,on_land,after_last_year]"}
      - {input: ref('int_recovery_doubts'), rows: [{record_id: 1, reason: on_land}]}
      - {input: ref('int_screened_trials'), rows: [{record_id: 2, reasons: "[none_seeded]"}]}
      - input: source('raw', 'cell_faults')
        rows:
          - {input_table: catch, record_id: 3, column_name: skj_t, problem: less than 0}
          - {input_table: catch, record_id: 4, column_name: skj_t, problem: fixed since}
          - {input_table: catch, problem: ragged row}
      - {input: "source('latest', 'fix_matches')", rows: [{input_table: catch, record_id: 4, column_name: skj_t}]}
      - {input: "source('raw', 'releases')", rows: []}
      - {input: ref('int_linked_recoveries'), rows: []}
      - {input: ref('int_assessed_releases'), rows: []}
      - {input: ref('int_release_tags'), rows: []}
      - {input: ref('int_release_doubts'), rows: []}
      - {input: ref('int_link_findings'), rows: []}
      - {input: ref('int_cell_findings'), rows: []}
      - {input: ref('int_screened_sets'), rows: []}
      - {input: ref('int_faulty_samples'), rows: []}
      - {input: ref('int_screened_catch'), rows: []}
      - {input: ref('int_screened_seeded_double_tags'), rows: []}
      - {input: ref('int_screened_location_returns'), rows: []}
      - {input: ref('int_screened_double_tag_counts'), rows: []}
    expect:
      format: csv
      rows: |
        rule_id,record_id,column_name,detail
        recoveries.outside_regions,1,latitude,"In a, b."
        recoveries.on_land,1,latitude,
        seeding_trials.none_seeded,2,seeded,
        catch.unreadable_cell,3,skj_t,less than 0
        catch.ragged_row,,,ragged row
