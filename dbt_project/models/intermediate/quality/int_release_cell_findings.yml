models:
  - name: int_release_cell_findings
    description: The rows of int_cell_findings for releases, which are not searched again when a recovery changes.
    columns:
      - name: reason
        description: The rule's name within its input table.

unit_tests:
  - name: a_gap_counts_only_in_a_programme_that_mostly_fills_the_column
    model: int_release_cell_findings
    given:
      - input: source('raw', 'releases')
        format: csv
        rows: |
          record_id,source_file,programme,tagger,species
          1,a.csv,NEW,T,SKJ
          2,a.csv,NEW,T,SKX
          3,a.csv,NEW,,SKJ
          4,a.csv,OLD,,SKJ
      - {input: "source('raw', 'setting_known_codes')", rows: [{column_name: species, code: SKJ}]}
      - {input: ref('stg_release_fixes'), rows: []}
    expect:
      format: csv
      rows: |
        input_table,record_id,reason,column_name
        releases,2,unknown_code,species
        releases,3,missing_optional_field,tagger
