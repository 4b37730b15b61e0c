models:
  - name: int_catch_strata
    description: One row per record of catch with a year, inside the areas. Empty if no observed set is kept.
