with positions as (
    select
        year,
        quarter,
        latitude,
        longitude,
        association,
        unnest(['SKJ', 'YFT', 'BET']) as species,
        unnest([skj_t, yft_t, bet_t]) as catch_t
    from {{ ref('adjusted_catch') }} as catch
    where year is not null and {{ is_in_main_fleets('catch') }}
),

regions as (
    select assessment, species, latitude, longitude, region
    from {{ ref('int_release_and_catch_regions') }}
    inner join {{ source('raw', 'setting_assessments') }} using (assessment)
),

placed as (
    select *, null::text as assessment, null::bigint as region from positions
    union all by name
    select * from positions inner join regions using (species, latitude, longitude)
)

select
    assessment,
    region,
    year,
    quarter,
    {{ five_degree_edge('latitude') }} as cell_south,
    {{ five_degree_edge('longitude') }} as cell_west,
    association,
    species,
    {{ stable_sum('catch_t') }} as catch_t
from placed
where placed.catch_t > 0
group by all
