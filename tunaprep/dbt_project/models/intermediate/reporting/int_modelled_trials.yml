models:
  - name: int_modelled_trials
    description: One row per seeding trial that the reporting-rate model uses, summed over its records.
