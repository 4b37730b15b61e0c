models:
  - name: int_screened_samples
    description: One row per record of a measured fish, with every reason for setting it aside.

unit_tests:
  - name: an_empty_count_is_one_fish_and_a_sound_record_has_no_reasons
    model: int_screened_samples
    given:
      - input: source('raw', 'length_samples')
        rows: [{record_id: 1}, {record_id: 2, fish_count: 0}, {record_id: 3}]
      - input: ref('stg_purse_seine_fixes')
        rows: [{input_table: length_samples, record_id: 3, column_name: fish_count, new_value: "4"}]
      - input: ref('int_faulty_samples')
        rows: [{record_id: 2, reasons: "[missing_count]"}]
    expect:
      rows:
        - {record_id: 1, fish_count: 1, reasons: "[]"}
        - {record_id: 2, fish_count: 0, reasons: "[missing_count]"}
        - {record_id: 3, fish_count: 4, reasons: "[]"}
