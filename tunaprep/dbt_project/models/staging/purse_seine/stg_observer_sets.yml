models:
  - name: stg_observer_sets
    description: One row per record of an observed set, with longitude on 0-360 and a weight of 0 taken as missing.
    columns:
      - name: year
        description: Calendar year of the set.
      - name: quarter
        description: Quarter of the year, 1 to 4.
      - name: association
        description: unassociated, or associated for every other known set type.
