models:
  - name: recaptures
    description: One row per release group, length bin, fishery and quarter with usable recoveries.
