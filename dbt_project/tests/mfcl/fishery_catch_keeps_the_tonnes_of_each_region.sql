with in_regions as (
    select
        assessment,
        region,
        case species when 'SKJ' then skj_t when 'YFT' then yft_t when 'BET' then bet_t end as catch_t
    from {{ ref('adjusted_catch') }}
    inner join {{ ref('int_release_and_catch_regions') }} using (latitude, longitude)
    inner join {{ source('raw', 'setting_assessments') }} using (assessment)
    where coalesce(year <= last_year, true)
        and assessment in (select rules.assessment from {{ source('raw', 'setting_fishery_rules') }} as rules)
),

both_sides as (
    select * from in_regions
    union all
    select assessment, region, -catch_t as catch_t from {{ ref('fishery_catch') }} where region is not null
)

select assessment, region from both_sides group by all having abs({{ stable_sum('catch_t') }}) > 0.001
