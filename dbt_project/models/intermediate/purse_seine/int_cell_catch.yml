models:
  - name: int_cell_catch
    description: >
      One row per quarter, five-degree cell, association and species with catch, without the excluded fleets: once for
      the whole cell, with no assessment, and once for its part in each assessment's region.
    columns:
      - {name: species, description: "SKJ, YFT or BET."}
      - {name: cell_south, description: Southern edge of the five-degree cell.}
      - {name: cell_west, description: "Western edge of the five-degree cell, 0 to 360 degrees east."}
      - {name: catch_t, description: Adjusted catch in tonnes.}

unit_tests:
  - name: a_cells_catch_is_divided_among_the_regions_that_it_spans
    model: int_cell_catch
    given:
      - input: ref('adjusted_catch')
        format: csv
        rows: |
          year,fleet,latitude,longitude,skj_t,yft_t,bet_t
          2010,,0.5,150.5,10,4,0
          2010,,0.5,154.5,30,0,
          2010,domestic,0.5,154.5,500,0,0
      - input: source('raw', 'setting_catch_exclusions')
        rows: [{fleet: domestic}, {flag: EC}]
      - input: ref('int_release_and_catch_regions')
        rows:
          - {assessment: a, latitude: 0.5, longitude: 150.5, region: 1}
          - {assessment: a, latitude: 0.5, longitude: 154.5, region: 2}
      - input: source('raw', 'setting_assessments')
        rows: [{assessment: a, species: SKJ}]
    expect:
      format: csv
      rows: |
        assessment,region,species,cell_west,catch_t
        ,,SKJ,150,40
        ,,YFT,150,4
        a,1,SKJ,150,10
        a,2,SKJ,150,30
