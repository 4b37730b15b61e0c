with fish as (
    select record_id from {{ ref('int_fish') }}
),

left_out as (
    select record_id from {{ ref('int_repeat_releases') }} where is_excluding
),

outcomes as (
    select
        'releases' as input_table,
        'identify fish' as step,
        null as assessment,
        case
            when record_id in (select record_id from left_out) then 'released_again'
            when tag_number is not null and record_id not in (select record_id from fish) then 'duplicate'
            else coalesce(missing_fields[1], 'kept')
        end as outcome
    from {{ ref('stg_releases') }}

    union all

    select 'releases' as input_table, 'select' as step, assessment, coalesce(reasons[1], 'kept') as outcome
    from {{ ref('int_assessed_releases') }}
    where assessment is not null
)

select *, count(*) as row_count
from outcomes
group by all
