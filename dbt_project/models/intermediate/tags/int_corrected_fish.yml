models:
  - name: int_corrected_fish
    description: >
      One row per released fish and assessment that keeps it, with its corrections. The fish of a length bin add up to
      the bin's effective releases.

unit_tests:
  - name: a_fish_has_its_own_tagger_factor_and_the_other_factors_of_its_bin
    model: int_corrected_fish
    given:
      - input: ref('int_assessed_releases')
        format: csv
        rows: |
          assessment,programme,region,year,quarter,length_bin_cm,record_id,fish_id,is_kept
          a,P,1,2010,1,50,1,A,true
          a,P,1,2010,1,50,2,NO FACTOR,true
          a,P,1,2010,1,50,3,NOT KEPT,false
      - input: ref('release_corrections')
        format: csv
        rows: |
          assessment,programme,region,year,quarter,length_bin_cm,usability_factor,tagger_factor,base_factor
          a,P,1,2010,1,50,0.5,0.75,0.875
          a,P,1,2010,1,52,1,1,1
      - input: source('latest', 'fish_corrections')
        rows: [{fish_id: A, correction_factor: 0.5}]
    expect:
      rows: [{fish_id: A, effective_releases: 0.21875}, {fish_id: NO FACTOR, effective_releases: 0.4375}]
