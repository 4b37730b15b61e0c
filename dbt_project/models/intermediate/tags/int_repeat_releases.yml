models:
  - name: int_repeat_releases
    description: One row per true release that shares a number with another.
    columns:
      - name: fish_id
        description: One release, named by its first tag, as K1, then K1 (release 2) if that is repeated.
      - name: repeated_number
        description: The tag that the release shares.
      - name: earlier_record_id
        description: The release of that tag before this one.
      - name: reason
        description: first_release, released_again or number_reused.
      - name: first_record_id
        description: The first release of the same animal.
      - name: release_order
        description: Numbers these releases by date, with the undated last.
      - name: is_accepted
        description: Whether a fix accepts the finding.
      - name: is_excluding
        description: Whether the settings leave the release out, as a fish released again.

unit_tests:
  - name: each_release_has_its_own_name_and_knows_its_animal
    model: int_repeat_releases
    given:
      - input: ref('int_tag_uses')
        format: csv
        rows: |
          record_id,tag_number,use_number,reason
          1,A,1,first_release
          2,A,2,released_again
          3,A,3,number_reused
          4,B,1,first_release
          5,B,1,duplicate
      - input: ref('int_release_tags')
        format: csv
        rows: |
          record_id,tag_number,kept_record_id,is_best_holder
          1,A,1,true
          2,A,2,true
          3,A,3,true
          4,B,4,true
          5,B,4,false
      - input: ref('stg_releases')
        rows: [{record_id: 1, tag_number: A}, {record_id: 2, tag_number: A}, {record_id: 3, tag_number: A}]
      - input: source('raw', 'setting_plausibility_rules')
        rows: [{rule_id: releases.released_again, is_excluding: true}]
      - {input: "ref('stg_release_fixes')", rows: []}
    expect:
      format: csv
      rows: |
        record_id,fish_id,first_record_id,is_excluding
        1,A,1,false
        2,A (release 2),1,true
        3,A (release 3),3,false
