models:
  - name: int_double_tag_returns
    description: One row per recovered double-tagged fish with a known time at liberty, kept for an assessment or not.
    columns:
      - name: first_tag_returned
        description: Whether the first tag came back.
      - name: second_tag_returned
        description: Whether the second tag came back.

unit_tests:
  - name: two_tags_returned_apart_are_one_fish_with_both
    model: int_double_tag_returns
    given:
      - input: ref('int_fish')
        format: csv
        rows: |
          fish_id,tag_number,second_tag_number
          A,A,A2
          B,B,B2
          C,C,C2
          D,D,
          E,E,E2
          F,F,F2
      - input: ref('int_linked_recoveries')
        format: csv
        rows: |
          fish_id,tag_number,second_tag_number,is_duplicate,is_within_one_quarter,days_at_liberty
          A,A2,A,false,true,0
          B,B,,false,true,10
          B,B2,,true,true,20
          C,C2,X,false,true,30
          D,D,,false,true,30
          E,E,E2,false,true,-1
          F,F,F2,false,false,100
    expect:
      format: csv
      rows: |
        fish_id,days_at_liberty,first_tag_returned,second_tag_returned
        A,0,true,true
        B,10,true,true
        C,30,false,true

  - name: with_no_second_tag_on_any_recovery_nothing_counts_as_shed
    model: int_double_tag_returns
    given:
      - {input: ref('int_fish'), rows: [{fish_id: A, tag_number: A, second_tag_number: A2}]}
      - input: ref('int_linked_recoveries')
        rows: [{fish_id: A, tag_number: A, is_duplicate: false, is_within_one_quarter: true, days_at_liberty: 5}]
    expect:
      rows: []
