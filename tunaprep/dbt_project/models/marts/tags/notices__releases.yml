models:
  - name: notices__releases
    description: One row per notice about which releases the assessments hold.
