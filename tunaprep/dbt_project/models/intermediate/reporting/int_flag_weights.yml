models:
  - name: int_flag_weights
    description: >
      One row per flag that counts towards a region's prior, weighted by its catch of the species over the years that
      the programme's trials span.
