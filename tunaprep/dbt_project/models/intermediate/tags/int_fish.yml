models:
  - name: int_fish
    description: One row per tagged fish, from the release record that is kept for it.
    columns:
      - name: fish_id
        description: The fish, named by the first tag of the release that is kept for it.
        data_tests: [unique]
      - name: is_complete
        description: Whether the release has a tag number, species, date, position and length.
