models:
  - name: release_corrections
    description: One row per release group and length bin, with each correction and the effective releases.

unit_tests:
  - name: effective_releases_are_the_product_of_the_corrections
    model: release_corrections
    given:
      - input: ref('int_usability_factors')
        format: csv
        rows: |
          assessment,species,programme,region,year,quarter,length_bin_cm,released,usability_factor
          a,SKJ,P,1,2010,1,50,100,0.5
      - input: ref('int_tagger_bin_factors')
        rows: [{assessment: a, programme: P, region: 1, year: 2010, quarter: 1, length_bin_cm: 50, tagger_factor: 0.75}]
      - input: ref('int_bin_base_factors')
        rows: [{assessment: a, programme: P, region: 1, year: 2010, quarter: 1, length_bin_cm: 50, base_factor: 0.875}]
    expect:
      rows: [{effective_releases: 32.8125}]
