models:
  - name: int_aged_fish
    description: One row per kept fish of an assessment with a Stock Synthesis model, with its age and any usable recovery.
    columns:
      - name: model_year
        description: Year of release, as the model numbers it.
      - name: season
        description: Season of release, which is its quarter, or 1 in a model with one season.
      - name: age
        description: Age at release, in the model's years.
      - name: left_out
        description: Why the fish is not in the data file, if it is not.
      - name: effective_releases
        description: What the fish counts for, after all corrections but for later shedding.
      - name: fleet
        description: The fishery that recaptured it.
      - name: recapture_model_year
        description: Year of recapture, as the model numbers it.
      - name: recapture_season
        description: Season of recapture.
      - name: is_recapture_exported
        description: Whether the fish has a recapture that goes into the data file.

unit_tests:
  - name: each_fish_has_its_own_age_corrections_and_quarter_number
    description: A and B share a length bin. The model ends with 2010 Q3, which is its year 13 + 4 x 60 + 2.
    model: int_aged_fish
    given:
      - input: source('raw', 'setting_ss3')
        rows: [{assessment: a, calendar: quarters, origin_year: 1950, origin_model_year: 13, first_model_year: 13, last_model_year: 255}]
      - input: source('raw', 'setting_ss3_ages')
        rows: [{assessment: a, quarter: 2, age: 0, from_cm: 0}, {assessment: a, quarter: 2, age: 1, from_cm: 41}]
      - input: ref('int_corrected_fish')
        format: csv
        rows: |
          assessment,programme,region,quarter,fish_id,record_id,usability_factor,tagger_factor,mortality_factor
          a,P,1,2,A,1,0.5,1,0.5
          a,P,1,2,B,2,0.5,0.25,0.5
      - input: ref('int_fish')
        rows:
          - {record_id: 1, release_date: 2010-04-01, length_cm: 40.9}
          - {record_id: 2, release_date: 2010-04-01, length_cm: 41, second_tag_number: B2}
      - input: ref('int_ss3_shedding')
        rows:
          - {assessment: a, programme: P, is_double_tagged: false, retained_at_once: 0.5}
          - {assessment: a, programme: P, is_double_tagged: true, retained_at_once: 0.75}
      - input: ref('recoveries')
        rows:
          - {assessment: a, fish_id: A, record_id: 1, status: usable, fishery: 1, recovery_date: 2010-09-30}
          - {assessment: a, fish_id: B, record_id: 2, status: usable, fishery: 1, recovery_date: 2010-10-01}
      - input: ref('int_raising_factors')
        rows: [{assessment: a, record_id: 1, fishery: 1, raising_factor: 2.5}]
    expect:
      rows:
        - {fish_id: A, age: 0, model_year: 254, effective_releases: 0.125, recapture_model_year: 255, raising_factor: 2.5, is_recapture_exported: true}
        - {fish_id: B, age: 1, model_year: 254, effective_releases: 0.046875, recapture_model_year: 256, raising_factor: null, is_recapture_exported: false}
