models:
  - name: int_rule_thresholds
    description: One row per rule that has a limit, in the words of the register.
    columns:
      - name: reason
        description: The rule's name within its input table.
      - name: threshold
        description: The limit that the rule applies in this run.
      - name: threshold_source
        description: Whose limit it is, ours or a paper's.
