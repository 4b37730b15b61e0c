models:
  - name: row_accounts__purse_seine
    description: One row per outcome of screening observed sets and measured fish, and of adjusting catch.
