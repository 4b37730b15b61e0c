models:
  - name: findings
    description: One row per record, rule that it breaks and column at fault.
