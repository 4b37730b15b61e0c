sources:
  - name: raw
    tables:
      - name: setting_tagger_filters
  - name: latest
    tables:
      - name: fish_corrections
