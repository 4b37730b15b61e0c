models:
  - name: suggestions
    description: One row per record and repair that is suggested for it.
