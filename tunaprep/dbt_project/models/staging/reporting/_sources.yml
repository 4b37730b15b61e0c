sources:
  - name: raw
    tables:
      - name: seeding_trials
      - name: setting_reporting
