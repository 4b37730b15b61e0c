models:
  - name: int_rule_register
    description: One row per built-in quality rule.
    columns:
      - name: severity
        description: error, warning or note.
      - name: column_name
        description: The columns that the rule judges, separated by commas; empty where they vary.
      - name: description
        description: What the rule finds, in plain words.
