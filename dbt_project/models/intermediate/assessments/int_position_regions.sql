with positions as (
    select latitude, longitude from {{ ref('stg_recoveries') }}
    union
    select best_latitude, best_longitude from {{ ref('stg_recoveries') }}
    union
    select latitude, longitude from {{ ref('stg_logbook_sets') }}
),

placed as (
    select * from {{ ref('int_release_and_catch_regions') }}
),

others as (
    select * from positions anti join placed using (latitude, longitude)
)

select * from placed
union all
select * from {{ regions_of('others') }}
