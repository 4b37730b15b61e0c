sources:
  - name: raw
    tables:
      - name: sources
      - name: source_columns
      - name: cell_faults
  - name: latest
    tables:
      - name: runs
