models:
  - name: stg_catch
    description: One row per catch record, with longitude on 0-360 and the quarter filled from the month.
