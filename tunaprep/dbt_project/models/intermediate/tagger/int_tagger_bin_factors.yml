models:
  - name: int_tagger_bin_factors
    description: One row per release group and length bin, with the mean factor of its fish; 1 where there is no model.
    columns:
      - name: tagger_factor
        description: Correction for tagging conditions.
