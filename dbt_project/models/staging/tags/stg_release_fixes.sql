{{ config(materialized='table') }}

select input_table, record_id, column_name, new_value, accepted_rule_id
from {{ source('latest', 'fix_matches') }}
where input_table = 'releases'
