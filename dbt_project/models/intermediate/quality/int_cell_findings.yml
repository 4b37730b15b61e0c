models:
  - name: int_cell_findings
    description: >
      One row per cell of a release or recovery that is empty, 0 or an unknown code, where that sets nothing aside.

unit_tests:
  - name: gaps_count_only_in_columns_that_are_mostly_filled_and_codes_only_in_those_that_are_listed
    model: int_cell_findings
    given:
      - input: ref('int_release_cell_findings')
        rows: [{input_table: releases, record_id: 2, reason: unknown_code, column_name: species}]
      - input: source('raw', 'recoveries')
        format: csv
        rows: |
          record_id,source_file,tag_number,second_tag_number,gear,flag,length_cm
          1,b.csv,A,B,PS,ZZ,0
          2,b.csv,,C,FSC,ZZ,50
          3,b.csv,D,,,ZZ,
      - input: source('raw', 'setting_known_codes')
        rows: [{column_name: species, code: SKJ}, {column_name: gear, code: PS}]
      - {input: "source('latest', 'fix_matches')", rows: []}
    expect:
      format: csv
      rows: |
        input_table,record_id,reason,column_name
        releases,2,unknown_code,species
        recoveries,1,zero_length,length_cm
        recoveries,2,only_second_tag,second_tag_number
        recoveries,2,unknown_code,gear
        recoveries,3,missing_optional_field,length_cm
