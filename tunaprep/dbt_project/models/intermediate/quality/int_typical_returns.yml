models:
  - name: int_typical_returns
    description: >
      One row per species and band of time at liberty, with how far its fish travel and how much they grow, learnt
      from the recoveries that break no plausibility rule.
    columns:
      - name: band
        description: Days at liberty from 2^band - 1 to 2^(band + 1) - 2; -1 stands for any time.
      - name: share_per_day
        description: Share of the species' recoveries that fall on each day of the band.
      - name: log_km_centre
        description: Median of ln(20 + km travelled).
      - name: log_km_scale
        description: Logistic scale of ln(20 + km travelled).
      - name: growth_centre_cm
        description: Median growth.
      - name: growth_scale_cm
        description: Logistic scale of growth.
