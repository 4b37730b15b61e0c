with recoveries as (
    select * from {{ ref('stg_recoveries') }}
),

repeats as (
    select * from {{ ref('int_repeat_releases') }}
),

{% set columns = 'record_id, fish_id, species, programme, release_date, latitude, longitude, length_cm' -%}
-- A release that the settings leave out keeps its recovery, which would otherwise pass for another's or for nobody's.
fish as (
    select {{ columns }} from {{ ref('int_fish') }}
    union all
    select {{ columns }} from repeats where is_excluding
),

linked as (
    select
        recoveries.*,
        fish.fish_id,
        fish.species as release_species,
        fish.programme,
        fish.release_date,
        fish.record_id as release_record_id,
        fish.latitude as release_latitude,
        fish.longitude as release_longitude,
        fish.length_cm as release_length_cm,
        links.link_basis,
        coalesce(links.has_tags_of_two_fish, false) as has_tags_of_two_fish,
        coalesce(links.link_basis = 'ambiguous' or fish.record_id in (select record_id from repeats), false)
            as is_number_repeated,
        recoveries.recovery_date_latest < fish.release_date as is_before_release,
        recoveries.recovery_date <= recoveries.recovery_date_latest
        and date_trunc('quarter', recoveries.recovery_date)
        = date_trunc('quarter', recoveries.recovery_date_latest) as is_within_one_quarter
    from recoveries
    left join {{ ref('int_recovery_links') }} as links on recoveries.record_id = links.record_id
    left join fish on links.release_record_id = fish.record_id
),

reported_again as (
    select fish_id from linked group by fish_id having count(*) > 1
),

-- The fields that make a recovery usable count for more than the rest.
duplicates as (
    select record_id
    from linked
    where fish_id in (select fish_id from reported_again)
    qualify row_number() over (
            partition by fish_id
            order by
                list_count([recovery_date::text, (latitude + longitude)::text, gear, flag]) desc,
                list_count([set_type, species, length_cm::text, unloading_location]) desc,
                recovery_date asc, recovery_date_latest asc, latitude asc, longitude asc, gear asc, flag asc,
                set_type asc, species asc, length_cm asc, unloading_location asc, tag_number asc, second_tag_number asc,
                source_has_flag asc, best_date asc, best_latitude asc, best_longitude asc, vessel asc, found_date asc,
                well asc, found_location asc, found_at asc, date_reliability asc, position_reliability asc,
                length_reliability asc, record_id asc
        ) > 1
)

select
    *,
    case
        when recovery_date is null or recovery_date > recovery_date_latest then null
        when is_before_release then recovery_date_latest - release_date
        else (greatest(recovery_date - release_date, 0) + (recovery_date_latest - release_date)) // 2
    end as days_at_liberty,
    record_id in (select record_id from duplicates) as is_duplicate
from linked
