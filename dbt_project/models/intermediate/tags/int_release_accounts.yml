models:
  - name: int_release_accounts
    description: The rows of row_accounts__tags for releases, which are not counted again when a recovery changes.
    columns:
      - name: input_table
        description: The table whose rows are counted.
      - name: step
        description: The step that they pass through.
      - name: outcome
        description: kept, or the first reason for setting the rows aside.
      - name: row_count
        description: Release records with this outcome.

unit_tests:
  - name: each_release_is_counted_once_a_step_under_its_first_reason
    model: int_release_accounts
    given:
      - input: ref('stg_releases')
        format: csv
        rows: |
          record_id,tag_number,missing_fields
          1,A,[]
          2,A,[missing_date]
          3,,"[missing_tag_number,missing_date]"
      - {input: ref('int_repeat_releases'), rows: []}
      - {input: ref('int_fish'), rows: [{record_id: 1}]}
      - {input: ref('int_assessed_releases'), rows: [{assessment: a, reasons: "[]"}, {reasons: "[no_assessment]"}]}
    expect:
      format: csv
      rows: |
        input_table,step,outcome,row_count
        releases,identify fish,kept,1
        releases,identify fish,duplicate,1
        releases,identify fish,missing_tag_number,1
        releases,select,kept,1
