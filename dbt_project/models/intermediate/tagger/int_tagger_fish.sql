{% set listed_whole = 20 %} {# so many fish, all recovered, are a list of recoveries and no school #}
{% set lists = ['excluded_tag_types', 'excluded_release_gears', 'excluded_taggers', 'taggers_as_optimal'] %}
{% set levels = 'tagger_level, vessel_level, station_level, condition_level, quality_level' %}
{% set is_same_cruise = '{0}.species = cruises.species and {0}.programme = cruises.programme
    and {0}.cruise is not distinct from cruises.cruise' %}

with lists as (
    select
        {% for setting in lists %}
            list(name) filter (where setting = '{{ setting }}') as {{ setting }},
        {% endfor %}
        filter_id
    from {{ source('raw', 'setting_tagger_names') }}
    group by filter_id
),

complete as not materialized (
    select * from {{ ref('int_fish') }} where is_complete
),

conditions as (
    select species, programme, cruise, count(coalesce(tagger, station, condition, tag_quality)) as described_fish
    from complete
    group by all
),

-- All that is the same for a whole cruise is gathered first, so that the fish need one join.
cruises as materialized (
    select cruises.*, lists.* exclude (filter_id), sum(described_fish) over (partition by model) > 0 as has_conditions
    from {{ ref('int_tagger_cruises') }} as cruises
    inner join conditions on {{ is_same_cruise.format('conditions') }}
    left join lists using (filter_id)
),

screened as not materialized (
    select
        complete.*,
        cruises.* exclude (species, programme, cruise),
        coalesce(list_contains(taggers_as_optimal, tagger), false) as is_optimal_tagger,
        fish_id in (select fish_id from {{ ref('int_recovered_fish') }}) as is_recovered,
        coalesce(event_id, concat_ws(' ', release_date, vessel, floor(latitude), floor(longitude))) as occasion,
        case
            when is_borrowed then 'borrows_factor'
            when tagger is null and (is_pooled is not true or not has_conditions) then 'no_tagger'
            when event_id is null and is_pooled is not true then 'no_event'
            when release_date > last_release_date then 'after_cutoff'
            when list_contains(excluded_tag_types, tag_type) then 'excluded_tag_type'
            when list_contains(excluded_release_gears, release_gear) then 'excluded_release_gear'
            when is_excluded_cruise then 'excluded_cruise'
            when list_contains(taggers_as_optimal, tagger) then 'tagger_as_optimal'
            when list_contains(excluded_taggers, tagger) then 'excluded_tagger'
        end as ruled_out,
        -- An empty cell is a level like any other.
        coalesce(tagger, '') as tagger_level,
        if(station_by_vessel, coalesce(vessel, ''), '') as vessel_level,
        coalesce(station, '') as station_level,
        coalesce(condition, '') as condition_level,
        coalesce(tag_quality, '') as quality_level
    from complete
    inner join cruises on {{ is_same_cruise.format('complete') }}
),

alike as materialized (
    select
        species, model, occasion, {{ levels }}, min_tagger_fish, min_level_fish, min_event_fish, is_pooled,
        count(*) as fish,
        count_if(is_recovered) as recovered
    from screened
    where ruled_out is null
    group by all
),

across_events as (
    select
        species, model, {{ levels }},
        min(min_tagger_fish) as min_tagger_fish,
        min(min_level_fish) as min_level_fish,
        sum(fish) as fish,
        sum(recovered) as recovered
    from alike
    group by all
),

-- Each filter is applied once, in turn, to the fish that the one before it left.
by_tagger as (
    select
        *,
        if(sum(fish) over (partition by species, model, tagger_level) < min_tagger_fish, 0, fish) as after_taggers
    from across_events
),

by_level as (
    select
        species, model, {{ levels }},
        after_taggers = 0 as is_rare_tagger,
        least(
            sum(after_taggers) over (partition by species, model, vessel_level, station_level),
            sum(after_taggers) over (partition by species, model, condition_level),
            sum(after_taggers) over (partition by species, model, quality_level)
        ) >= min_level_fish and after_taggers > 0 as passes_levels,
        sum(recovered) over programme > 0 and sum(fish - recovered) over programme > 0 as has_both_fates
    from by_tagger
    window programme as (partition by model)
),

by_event as (
    select
        species, model, occasion, {{ levels }},
        case
            when is_rare_tagger then 'rare_tagger'
            when not passes_levels then 'rare_level'
            when sum(if(passes_levels, fish, 0)) over event < min_event_fish then 'small_event'
            -- Pooling needs no recovery in each event, only some fish of each fate in the programme.
            when is_pooled and has_both_fates
                and (sum(fish - recovered) over event > 0 or sum(fish) over event < {{ listed_whole }}) then null
            when sum(if(passes_levels, recovered, 0)) over event = 0 then 'event_none_recovered'
            when sum(if(passes_levels, fish - recovered, 0)) over event = 0 then 'event_all_recovered'
        end as filtered_out
    from alike
    inner join by_level using (species, model, {{ levels }})
    window event as (partition by species, model, occasion)
    qualify filtered_out is not null
)

select
    species, programme, model, fish_id, record_id, cruise_set, cruise, event_id, vessel, tagger, station, condition,
    tag_quality, length_cm, experience, is_optimal_tagger, is_in_study, is_recovered,
    coalesce(ruled_out, filtered_out) as exclusion,
    coalesce(ruled_out, filtered_out) is null as modelled,
    occasion
from screened
left join by_event using (species, model, occasion, {{ levels }})
left join {{ ref('int_tagger_experience') }} using (species, model, tagger, event_id)
