models:
  - name: excluded_releases
    description: One row per release record that an assessment sets aside, or that is faulty and has no assessment.
