with positions as (
    select latitude, longitude from {{ ref('stg_releases') }}
    union
    select latitude, longitude from {{ ref('stg_catch') }}
)

select * from {{ regions_of('positions') }}
