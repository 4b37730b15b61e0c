models:
  - name: stg_seeding_trials
    description: One row per seeding record, each with a programme.
