models:
  - name: notices__sources
    description: One row per source and column with cells that could not be read.
