with factors as (
    select
        assessment,
        programme,
        region,
        year,
        quarter,
        length_bin_cm,
        double_tagged,
        single_tag_retention + double_tagged / released * (double_tag_retention - single_tag_retention)
            as shedding_factor,
        if({{ is_switched_on('base_mortality', 'bins.programme', 'bins.species') }}, 1 - base_mortality, null)
            as mortality_factor
    from {{ ref('int_release_bins') }} as bins
    left join {{ source('latest', 'applied_shedding') }} using (assessment, programme)
    cross join {{ source('raw', 'setting_corrections') }}
)

select *, coalesce(shedding_factor, 1) * coalesce(mortality_factor, 1) as base_factor from factors
