models:
  - name: int_shared_tags
    description: >
      One row per release record and tag of it that another record has too. It rests on the releases alone, so they are
      not searched again when a recovery changes.
    columns:
      - name: carried_tags
        description: The record's first and second tag numbers.

unit_tests:
  - name: a_number_is_shared_whether_it_is_a_first_or_a_second_tag
    model: int_shared_tags
    given:
      - input: ref('stg_releases')
        format: csv
        rows: |
          record_id,tag_number,second_tag_number,length_cm
          1,A,B,40
          2,B,C,50
          3,D,,60
          4,E,,70
    expect:
      rows:
        - {record_id: 1, tag_number: B, carried_tags: "[A, B]", length_cm: 40}
        - {record_id: 2, tag_number: B, carried_tags: "[B, C]", length_cm: 50}
