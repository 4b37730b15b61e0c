models:
  - name: recoveries
    description: One row per recovery and assessment of its species (once, if there is none).
    data_tests:
      - holds:
          name: usable_recoveries_have_a_fishery_and_a_time_at_liberty
          arguments:
            condition: status <> 'usable' or (fishery is not null and days_at_liberty >= 0)
