models:
  - name: rules
    description: One row per quality rule, built in or the project's own, with how much it found.
