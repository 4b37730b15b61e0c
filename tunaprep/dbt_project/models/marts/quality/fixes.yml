models:
  - name: fixes
    description: One row per fix that the run was given, with what came of it.
