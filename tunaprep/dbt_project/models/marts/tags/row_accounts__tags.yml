models:
  - name: row_accounts__tags
    description: One row per outcome of each step that releases and recoveries pass through.
