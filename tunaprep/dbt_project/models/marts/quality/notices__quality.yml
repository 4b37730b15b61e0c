models:
  - name: notices__quality
    description: What a reader should know of the fixes and the suggested repairs.
