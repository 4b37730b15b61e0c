{{ config(materialized='view') }}

-- Usability and the base losses are known by bin, so with its own tagger factor each fish is its share of the bin.
with factors as (
    select
        releases.assessment,
        releases.species,
        releases.programme,
        releases.region,
        releases.year,
        releases.quarter,
        releases.length_bin_cm,
        releases.fish_id,
        releases.record_id,
        bins.usability_factor,
        coalesce(corrections.correction_factor, 1) as tagger_factor,
        bins.mortality_factor,
        bins.base_factor
    from {{ ref('int_assessed_releases') }} as releases
    inner join {{ ref('release_corrections') }} as bins
        using (assessment, programme, region, year, quarter, length_bin_cm)
    left join {{ source('latest', 'fish_corrections') }} as corrections on releases.fish_id = corrections.fish_id
    where releases.is_kept
)

select *, usability_factor * tagger_factor * base_factor as effective_releases from factors
