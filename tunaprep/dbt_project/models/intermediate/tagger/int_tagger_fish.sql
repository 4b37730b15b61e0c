with fish as (
    select * from {{ ref('int_fish') }} as fish
    where is_complete and {{ is_switched_on('tagger_effects', 'fish.programme', 'fish.species') }}
),

limits as (
    select models.*, filters.* exclude (species, programme)
    from (select distinct species, programme from fish) as models
    inner join {{ source('raw', 'setting_tagger_filters') }} as filters
        on coalesce(filters.species = models.species, true) and coalesce(filters.programme = models.programme, true)
    qualify row_number() over (
            partition by models.species, models.programme
            order by filters.programme nulls last, filters.species nulls last
        ) = 1
),

candidates as (
    select
        species, programme, fish_id, event_id, tagger, station, condition, tag_quality, length_cm,
        fish_id in (select fish_id from {{ ref('int_linked_recoveries') }} where fish_id is not null) as is_recovered,
        coalesce(tag_type, '') not in ('archival', 'sonic') and coalesce(release_gear, '') <> 'PS' as is_eligible
    from fish
),

common_taggers as (
    select * from candidates
    inner join limits using (species, programme)
    where is_eligible and event_id is not null and tagger is not null
    qualify count(*) over (partition by species, programme, tagger) >= min_tagger_fish
),

common_levels as (
    select * from common_taggers
    qualify
        count(*) over (partition by species, programme, station) >= min_level_fish
        and count(*) over (partition by species, programme, condition) >= min_level_fish
        and count(*) over (partition by species, programme, tag_quality) >= min_level_fish
),

modelled as (
    select fish_id from common_levels
    window event as (partition by species, programme, event_id)
    qualify count(*) over event >= min_event_fish and bool_or(is_recovered) over event
)

select
    * exclude (is_eligible),
    fish_id in (select fish_id from modelled) as modelled
from candidates
