with rules as (
    select * from {{ source('raw', 'setting_fishery_rules') }}
    where gear is null or gear = 'PS'
),

assessments as (
    select assessment, species, last_year
    from {{ source('raw', 'setting_assessments') }}
    where assessment in (select listed.assessment from {{ source('raw', 'setting_fishery_rules') }} as listed)
),

without_total as (
    select record_id, true as lacks_total from {{ ref('int_screened_catch') }} where total_t is null
),

-- Catch with no position may belong to the assessment, so it stays in view.
placed as (
    select
        assessment,
        region,
        record_id,
        year,
        quarter,
        flag,
        set_type,
        latitude,
        longitude,
        grab_correction,
        lacks_total,
        status = 'adjusted' as is_adjusted,
        status in ('excluded_fleet', 'excluded_flag', 'outside_areas', 'west_of_limit') as is_excluded,
        case species when 'SKJ' then skj_t when 'YFT' then yft_t when 'BET' then bet_t end as catch_t
    from {{ ref('adjusted_catch') }}
    cross join assessments
    left join without_total using (record_id)
    left join {{ ref('int_release_and_catch_regions') }} using (assessment, latitude, longitude)
    where (region is not null or latitude + longitude is null) and coalesce(year <= last_year, true)
),

assigned as (
    select placed.*, rules.fishery
    from placed
    left join rules
        on placed.assessment = rules.assessment and placed.region = rules.region
            and (rules.flag is null or placed.flag = rules.flag)
            and (rules.set_type is null or placed.set_type = rules.set_type)
            and {{ rule_covers('rules', 'placed') }}
    qualify row_number() over (partition by placed.assessment, placed.record_id order by rules.priority) = 1
)

select
    assessment,
    region,
    fishery,
    year,
    quarter,
    {{ stable_sum('assigned.catch_t') }} as catch_t,
    grab_correction,
    {{ stable_sum('if(is_adjusted or is_excluded, 0, coalesce(assigned.catch_t, 0))') }} as unadjusted_t,
    {{ stable_sum('if(is_excluded, coalesce(assigned.catch_t, 0), 0)') }} as excluded_t,
    count(*) filter (where assigned.catch_t is null and lacks_total) as unknown_records
from assigned
group by all
having count(assigned.catch_t) > 0
