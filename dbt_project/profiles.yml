tunaprep:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: "{{ env_var('TUNAPREP_WAREHOUSE') }}"
      database: tunaprep
      schema: staging
      threads: 2 # for dbt run by hand; one renders Jinja while the other waits for DuckDB
      # Closing after each model would force a checkpoint each time. etl/refresh/dbt.py closes it at the end.
      keep_open: true
      # The same options as etl/warehouse/connect.py: DuckDB shares an open file within a process only if they agree.
      config_options:
        autoinstall_known_extensions: false
        autoload_known_extensions: false
