with recoveries as (
    select *, null::text as programme from {{ with_fixes('recoveries') }}
)

select 'recoveries' as input_table, record_id, 'zero_length' as reason, 'length_cm' as column_name
from recoveries
where length_cm = 0

union all

select 'recoveries' as input_table, record_id, 'only_second_tag' as reason, 'second_tag_number' as column_name
from recoveries
where tag_number is null and second_tag_number is not null

union all

select * from {{ gaps_and_unknown_codes(
    'recoveries', 'recoveries',
    optional=['species', 'length_cm', 'unloading_location'],
    coded=['species', 'gear', 'set_type', 'flag', 'unloading_location'],
) }}

union all

select * from {{ ref('int_release_cell_findings') }}
