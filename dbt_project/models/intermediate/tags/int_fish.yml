models:
  - name: int_fish
    description: >
      One row per release of a fish, from the record that is kept for it. A fish released again has a row each time,
      unless the settings leave such releases out.
    columns:
      - name: fish_id
        description: One release, named by its first tag, as K1, then K1 (release 2) if that is repeated.
        data_tests: [unique]
      - name: is_complete
        description: Whether the release has a tag number, species, date, position and length.

unit_tests:
  - name: a_fish_is_its_kept_release
    model: int_fish
    given:
      - input: ref('stg_releases')
        rows:
          - {record_id: 1, tag_number: A, missing_fields: "[]"}
          - {record_id: 2, tag_number: A, missing_fields: "[]"}
          - {record_id: 3, tag_number: B, missing_fields: "[missing_date]"}
          - {record_id: 4, tag_number: A, missing_fields: "[]"}
          - {record_id: 5, tag_number: A, missing_fields: "[]"}
          - {record_id: 6, missing_fields: "[missing_tag_number]"}
      - input: ref('int_release_tags')
        format: csv
        rows: |
          record_id,kept_record_id
          1,2
          2,2
          3,3
          4,4
          5,5
      - input: ref('int_repeat_releases')
        rows: [{record_id: 4, fish_id: A (release 2)}, {record_id: 5, is_excluding: true}]
    expect:
      format: csv
      rows: |
        record_id,fish_id,is_complete
        2,A,true
        3,B,false
        4,A (release 2),true
