models:
  - name: row_accounts__reporting
    description: One row per outcome of screening the seeding records.
