with releases as (
    select * from {{ ref('stg_releases') }}
),

assessments as (
    select * from {{ source('raw', 'setting_assessments') }}
),

regions as (
    select * from {{ ref('int_release_and_catch_regions') }}
),

placed as (
    select
        releases.*,
        assessments.* exclude (species),
        regions.region,
        year(releases.release_date) as year,
        quarter(releases.release_date) as quarter,
        floor((releases.length_cm - assessments.first_bin_cm) / assessments.bin_width_cm) as bin_index
    from releases
    left join assessments using (species)
    left join regions using (assessment, latitude, longitude)
)

select
    record_id,
    assessment,
    species,
    programme,
    region,
    year,
    quarter,
    first_bin_cm + bin_index * bin_width_cm as length_bin_cm,
    min_group_releases,
    missing_fields || {{ rare_reasons({
        'no_assessment': 'assessment is null and species is not null',
        'outside_regions': 'assessment is not null and latitude + longitude is not null and region is null',
        'outside_length_range': 'bin_index < 0 or bin_index >= bin_count',
        'after_cutoff': 'year > last_year or release_date > last_release_date',
    }) }} || coalesce(doubts, []) as reasons
from placed
left join {{ excluding_doubts(ref('int_release_doubts')) }} as excluding using (record_id)
