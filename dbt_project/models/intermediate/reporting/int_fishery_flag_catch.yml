models:
  - name: int_fishery_flag_catch
    description: >
      One row per programme, listed fishery and flag, with the catch that weights the flag in the fishery's prior. Empty
      under the papers' methods.
    columns:
      - name: catch_t
        description: Tonnes of the assessment's species that the fishery takes.

unit_tests:
  - name: catch_goes_to_the_first_fishery_that_fits_its_flag_set_type_and_place
    description: The 50 t with no set type are a fifth unassociated, and a fifth on logs. The rest fit no fishery.
    model: int_fishery_flag_catch
    given:
      - {input: "source('raw', 'setting_methods')", rows: [{is_recommended: true}]}
      - {input: ref('int_weighted_stocks'), rows: [{assessment: a, species: SKJ, programme: A}]}
      - input: source('raw', 'setting_fishery_rules')
        format: csv
        rows: |
          assessment,priority,fishery,region,gear,flag,set_type,area_west,area_east,area_south,area_north
          a,1,9,1,LL,,,,,,
          a,2,1,1,PS,PH,,,,,
          a,3,2,1,PS,,,155,165,0,5
          a,4,3,1,PS,,unassociated,,,,
          a,5,4,1,PS,,log,,,,
      - input: ref('stg_catch')
        format: csv
        rows: |
          flag,set_type,latitude,longitude,skj_t
          PH,log,1,160,1
          PH,,1,150,5
          KR,log,1,160,2
          KR,log,1,150,3
          KR,,1,150,50
      - input: ref('int_release_and_catch_regions')
        rows:
          - {assessment: a, latitude: 1, longitude: 150, region: 1}
          - {assessment: a, latitude: 1, longitude: 160, region: 1}
    expect:
      rows:
        - {fishery: 1, flag: PH, catch_t: 6}
        - {fishery: 2, flag: KR, catch_t: 2}
        - {fishery: 3, flag: KR, catch_t: 10}
        - {fishery: 4, flag: KR, catch_t: 13}
