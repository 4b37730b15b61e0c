models:
  - name: row_accounts__sources
    description: One row per input table and outcome of loading it.
