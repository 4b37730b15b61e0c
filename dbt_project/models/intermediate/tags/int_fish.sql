with repeats as (
    select record_id, fish_id, is_excluding from {{ ref('int_repeat_releases') }}
),

duplicates as (
    select record_id from {{ ref('int_release_tags') }} where record_id <> kept_record_id
)

select
    coalesce(repeats.fish_id, releases.tag_number) as fish_id,
    releases.*,
    len(releases.missing_fields) = 0 as is_complete
from {{ ref('stg_releases') }} as releases
left join repeats using (record_id)
where releases.tag_number is not null
    and releases.record_id not in (select record_id from duplicates)
    and repeats.is_excluding is not true
