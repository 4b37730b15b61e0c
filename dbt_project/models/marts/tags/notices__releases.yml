models:
  - name: notices__releases
    description: One row per notice about which releases the assessments hold.

unit_tests:
  - name: recent_releases_empty_assessments_and_unassessed_species_are_told
    model: notices__releases
    given:
      - input: source('raw', 'setting_assessments')
        rows: [{assessment: a}, {assessment: b}, {assessment: c, last_release_date: 2012-01-01}]
      - input: ref('int_assessed_releases')
        format: csv
        rows: |
          record_id,assessment,species,is_kept
          1,a,SKJ,true
          2,a,SKJ,true
          2,b,SKJ,false
          2,c,SKJ,true
          3,,BET,false
          4,,,false
      - input: source('raw', 'releases')
        rows: [{record_id: 1}, {record_id: 2}, {record_id: 3}, {record_id: 4}]
      - input: ref('int_fish')
        rows: [{record_id: 1, release_date: 2010-01-01}, {record_id: 2, release_date: 2010-01-02}]
      - {input: ref('int_reporting_lag'), rows: [{complete_until: 2010-01-01, reporting_lag_years: 2}]}
      - {input: ref('fisheries'), rows: [{assessment: a, listed: true}, {assessment: c, listed: false}]}
    expect:
      rows:
        - effect: 0.5
          message: >-
            a: 1 releases are within 2 years of the newest date in the data, so their recoveries may still be on the
            way.
        - {effect: 1, message: "b: no release is kept, so there is no tag file."}
        - {effect: 0.25, message: "1 releases of BET are in no tag file, since [assessments] has none for the species."}
        - effect: null
          message: "c: no fisheries are listed, so each region and gear is one, numbered in latest.fisheries."
