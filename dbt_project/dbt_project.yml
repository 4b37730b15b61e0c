name: tunaprep
profile: tunaprep

flags:
  send_anonymous_usage_stats: false

# step is what a refresh says that it is doing while it builds a model.
# inputs are raw tables. If all are empty the model can have no rows, and a refresh makes it empty without running it.
# Notices are always built, since one may be about what is missing.
models:
  tunaprep:
    staging:
      +schema: staging
      +materialized: view
      +meta: {step: Tidy the records}
    intermediate:
      +schema: intermediate
      +materialized: table
      assessments: {+meta: {step: Place the records}}
      catch: {+meta: {step: Screen the catch, inputs: [catch]}}
      fills: &fills {+meta: {step: Fill gaps, inputs: [setting_fill_rules]}}
      growth: {+meta: {step: Fit growth, inputs: [recoveries]}}
      mfcl: &mfcl {+meta: {step: Prepare the model files}}
      mortality: {+meta: {step: Fit mortality, inputs: &tags [releases, recoveries]}}
      purse_seine:
        +meta: &observers {step: Weigh observer samples, inputs: [observer_sets, length_samples, catch]}
        int_sampling_totals: &always {+meta: {inputs: [], step: ""}}
      quality: &quality {+meta: {step: Check quality}}
      raising: &raising {+meta: {step: Raise the returns, inputs: [setting_raising, setting_raising_places]}}
      reporting:
        +meta: {step: Fit reporting rates, inputs: [seeding_trials, seeded_double_tags, location_returns]}
        int_reporting_programmes: *always
        int_returns_by_location: *always
      shedding: {+meta: {step: Fit tag shedding, inputs: [releases, recoveries, double_tag_counts]}}
      ss3: &ss3 {+meta: {step: Prepare the model files, inputs: [setting_ss3]}}
      tagger: {+meta: {step: Fit tagger effects, inputs: *tags}}
      tags:
        +meta: {step: Link recoveries, inputs: *tags}
        int_reporting_lag: *always
    marts:
      +schema: marts
      +materialized: table
      fills: *fills
      mfcl: *mfcl
      purse_seine: {+meta: *observers}
      quality: *quality
      raising: *raising
      ss3: *ss3
      tags: {+meta: {step: Correct the releases, inputs: *tags}}
