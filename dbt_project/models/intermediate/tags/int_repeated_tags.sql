with repeated as (
    select * from {{ ref('int_shared_tags') }}
),

carried as (
    select tag_number, unnest(carried_tags) as carried_tag from repeated
),

same_row as (
    select * from {{ ref('int_same_row_recoveries') }}
),

-- By any tag of the number's records, since the fish may have come back with only its other one.
captures as (
    select distinct
        carried.tag_number,
        recoveries.recovery_date_latest as capture_date,
        same_row.release_date as row_release_date
    from carried
    inner join {{ tags_on(ref('stg_recoveries')) }} as returned on carried.carried_tag = returned.tag_number
    inner join {{ ref('stg_recoveries') }} as recoveries on returned.record_id = recoveries.record_id
    left join same_row on recoveries.record_id = same_row.record_id
),

records as (
    select
        repeated.* exclude (carried_tags),
        same_row.record_id is not null as has_row_recovery,
        same_row.recovery_date as row_recovery_date
    from repeated
    left join same_row on repeated.record_id = same_row.release_record_id
)

-- A capture on the row of this release, or of a later one, did not lead to it.
select
    records.*,
    max(capture_date) filter (
        where capture_date <= release_date and coalesce(row_release_date < release_date, true)
    ) as last_capture_date
from records
left join captures using (tag_number)
group by all
