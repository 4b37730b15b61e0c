models:
  - name: int_repeated_tags
    description: One row per release record and tag of it that another record has too, with its last capture.
    columns:
      - name: has_row_recovery
        description: Whether a recovery stands on the record's row.
      - name: row_recovery_date
        description: The date of that recovery.
      - name: last_capture_date
        description: The latest day, up to that of the release, by which a fish with the number is known to be caught.

unit_tests:
  - name: a_capture_by_the_other_tag_counts_and_a_later_one_does_not
    model: int_repeated_tags
    given:
      - input: ref('int_shared_tags')
        rows:
          - {record_id: 1, tag_number: A, carried_tags: "[A, B]", release_date: 2010-01-01}
          - {record_id: 2, tag_number: A, carried_tags: "[A, NULL]", release_date: 2010-03-01}
      - input: ref('stg_recoveries')
        rows:
          - {record_id: 1, tag_number: B, recovery_date_latest: 2010-03-01}
          - {record_id: 2, tag_number: A, recovery_date_latest: 2010-03-02}
      - {input: ref('int_same_row_recoveries'), rows: []}
    expect:
      format: csv
      rows: |
        record_id,tag_number,last_capture_date
        1,A,
        2,A,2010-03-01
