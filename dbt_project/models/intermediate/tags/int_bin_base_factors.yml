models:
  - name: int_bin_base_factors
    description: One row per release group and length bin, with the losses that occur even under the best conditions.
    columns:
      - name: shedding_factor
        description: Share of the bin's fish that still have a tag when caught; empty where switched off.
      - name: mortality_factor
        description: Share of fish that survive tagging under the best conditions; empty where switched off.
      - name: base_factor
        description: Correction for base shedding and tagging mortality.

unit_tests:
  - name: double_tagged_fish_keep_their_own_retention_and_each_base_rate_can_be_switched_off
    model: int_bin_base_factors
    given:
      - input: ref('int_release_bins')
        format: csv
        rows: |
          assessment,species,programme,length_bin_cm,released,double_tagged
          a,SKJ,A,40,4,0
          a,SKJ,A,42,4,2
          a,SKJ,B,44,4,0
          a,SKJ,C,46,4,4
      - input: source('latest', 'applied_shedding')
        rows:
          - {assessment: a, programme: A, single_tag_retention: 0.5, double_tag_retention: 0.75}
          - {assessment: a, programme: C, single_tag_retention: 0.5, double_tag_retention: 0.75}
      - {input: "source('raw', 'setting_corrections')", rows: [{base_mortality: 0.5}]}
      - input: source('raw', 'setting_switched_off')
        rows: [{programme: C, correction: base_mortality, except_species: YFT}]
    expect:
      format: csv
      rows: |
        length_bin_cm,base_factor
        40,0.25
        42,0.3125
        44,0.5
        46,0.75
