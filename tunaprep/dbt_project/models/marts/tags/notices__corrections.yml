models:
  - name: notices__corrections
    description: One row per warning about the corrected releases.
