models:
  - name: int_tagger_fish
    description: >
      One row per completely recorded fish whose programme has the tagger correction, marked by whether it passes the
      filters of Peatman 2022, section 2.
