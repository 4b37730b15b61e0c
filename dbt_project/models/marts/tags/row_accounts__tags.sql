with outcomes as (
    select
        'recoveries' as input_table,
        'link' as step,
        null as assessment,
        case when fish_id is null then 'unmatched' when is_duplicate then 'duplicate' else 'kept' end as outcome
    from {{ ref('int_linked_recoveries') }}

    union all

    select
        'recoveries' as input_table,
        'select' as step,
        assessment,
        case status when 'usable' then 'kept' when 'unusable' then reasons[1] else status end as outcome
    from {{ ref('int_classified_recoveries') }}
    where assessment is not null
)

select * from {{ ref('int_release_accounts') }}
union all
select *, count(*) as row_count
from outcomes
group by all
