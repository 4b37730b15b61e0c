models:
  - name: int_screened_trials
    description: One row per seeding record, with every reason for setting it aside.
    columns:
      - name: reasons
        description: Every reason for setting the record aside.
