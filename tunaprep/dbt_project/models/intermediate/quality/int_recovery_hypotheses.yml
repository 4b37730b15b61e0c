models:
  - name: int_recovery_hypotheses
    description: >
      One row per doubtful recovery and way of explaining it, with the fish, date and position that it would then
      have.
    columns:
      - name: repair
        description: The fault supposed; empty for a rival explanation, which is never suggested.
      - name: is_inland
        description: Whether the position would be on land.
      - name: has_finding
        description: Whether the record as it stands breaks a rule.
