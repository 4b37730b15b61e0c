models:
  - name: int_weighed_hypotheses
    description: One row per possible explanation of a doubtful recovery, with its probability by Bayes' rule.
    columns:
      - name: days
        description: Longest time at liberty that the dates allow.
      - name: km
        description: Distance from release.
      - name: growth_cm
        description: Growth since release.
      - name: is_plausible
        description: Whether speed and growth would be within their limits.
      - name: probability
        description: Probability that this is the right explanation.
    data_tests:
      - holds:
          name: a_probability_is_between_0_and_1
          arguments:
            condition: probability between 0 and 1.000001
