models:
  - name: int_faulty_samples
    description: One row per record of a measured fish that has a fault. The few are found once among the millions.
    columns:
      - name: reasons
        description: Every fault of the record itself. A sound record still goes unused if its set is set aside.

unit_tests:
  - name: each_fault_of_a_measured_fish_is_a_reason
    model: int_faulty_samples
    given:
      - input: source('raw', 'length_samples')
        format: csv
        rows: |
          record_id,set_id,sample_type,species,length_cm,fish_count
          1,a,grab,SKJ,120,
          2,b,grab,SKJ,50,3
          3,a,,,,
          4,a,spill,RRU,50,
          5,a,grab,SKJ,121,
          6,a,grab,SKJ,0,0
          7,a,grab,SKJ,50,
          8,c,grab,SKJ,50,
      - input: source('raw', 'observer_sets')
        rows: [{set_id: a}, {set_id: a}, {record_id: 3, set_id: b}]
      - input: ref('stg_purse_seine_faults')
        rows:
          - {input_table: length_samples, record_id: 7, column_name: fish_count}
          - {input_table: length_samples, record_id: 1, column_name: sequence}
      - input: ref('stg_purse_seine_fixes')
        rows:
          - {input_table: length_samples, record_id: 8, column_name: fish_count, new_value: "4"}
          - {input_table: observer_sets, record_id: 3, column_name: set_id, new_value: c}
      - input: source('raw', 'setting_length_weight')
        rows: [{species: SKJ, min_length_cm: 10, max_length_cm: 120}]
    expect:
      rows:
        - {record_id: 2, reasons: "[no_set]"}
        - {record_id: 3, reasons: "[missing_sample_type, missing_species, missing_length]"}
        - {record_id: 4, reasons: "[other_species]"}
        - {record_id: 5, reasons: "[impossible_length]"}
        - {record_id: 6, reasons: "[impossible_length, missing_count]"}
        - {record_id: 7, reasons: "[missing_count]"}
