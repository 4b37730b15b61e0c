models:
  - name: int_release_repairs
    description: >
      One row per release and repair that brings its position, or its date, back to those of other releases.
    columns:
      - name: repair
        description: The fault supposed.
      - name: new_values
        description: The new value of each column that the repair changes, as text.
      - name: is_confident
        description: Whether the repair is marked confident.
      - name: evidence
        description: Why the repair is likely, in plain words.
