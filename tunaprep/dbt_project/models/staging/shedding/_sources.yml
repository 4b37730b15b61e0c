sources:
  - name: latest
    tables:
      - name: shedding
