models:
  - name: notices__reporting
    description: One row per programme with trials so recent that their tags may still be on the way.
