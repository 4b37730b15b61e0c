models:
  - name: int_base_factors
    description: One row per species and programme, with the losses that occur even under the best conditions.
    columns:
      - name: base_factor
        description: Correction for base shedding and tagging mortality, as the mean over the fish that are kept.
