models:
  - name: int_double_tag_returns
    description: One row per recovered double-tagged fish with a known time at liberty, kept for an assessment or not.
