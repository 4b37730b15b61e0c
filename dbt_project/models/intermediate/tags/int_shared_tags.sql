with tags as not materialized (
    select record_id, tag_number from {{ tags_on(ref('stg_releases')) }} as tags
),

repeated_numbers as (
    select tag_number from tags group by tag_number having count(*) > 1
)

select
    record_id,
    tags.tag_number,
    [releases.tag_number, releases.second_tag_number] as carried_tags,
    releases.release_date,
    releases.species,
    releases.latitude,
    releases.longitude,
    releases.length_cm
from tags
semi join repeated_numbers using (tag_number)
inner join {{ ref('stg_releases') }} as releases using (record_id)
