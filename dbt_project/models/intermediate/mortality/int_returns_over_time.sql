with limits as (
    select * from {{ source('raw', 'setting_mortality') }}
),

fish as (
    select record_id, release_date, second_tag_number from {{ ref('int_fish') }}
),

returns as (
    select assessment, fish_id, recovery_date, days_at_liberty from {{ ref('recoveries') }} where status = 'usable'
),

ends as (
    select
        assessment,
        least(coalesce(last_return_date, complete_until), make_date(last_year, 12, 31), max(recovery_date)) as end_date
    from returns
    inner join {{ source('raw', 'setting_assessments') }} using (assessment)
    cross join limits
    cross join {{ ref('int_reporting_lag') }}
    group by assessment, last_return_date, complete_until, last_year
),

-- A fish counts, as a release and as a return, only in the periods that were over for it by the end of the data.
releases as (
    select
        assessed.assessment,
        assessed.species,
        assessed.programme,
        fish.second_tag_number is not null as is_double_tagged,
        corrections.usability_factor * corrections.tagger_factor as weight,
        least((end_date - fish.release_date + 1) // period_days, periods) as last_period,
        returns.days_at_liberty // period_days + 1 as return_period
    from {{ ref('int_assessed_releases') }} as assessed
    inner join {{ ref('release_corrections') }} as corrections
        using (assessment, programme, region, year, quarter, length_bin_cm)
    inner join ends using (assessment)
    inner join fish using (record_id)
    left join returns using (assessment, fish_id)
    cross join limits
    where assessed.is_kept
),

cohorts as (
    select
        assessment, species, programme, is_double_tagged, last_period, return_period,
        count(*) as fish,
        {{ stable_sum('weight') }} as weight
    from releases
    group by all
),

followed as (
    select *, unnest(generate_series(1, last_period)) as period from cohorts
),

totals as (
    select
        assessment,
        species,
        programme,
        period,
        {{ stable_sum('weight') }} as weight,
        {{ stable_sum('if(is_double_tagged, weight, 0)') }} as double_tagged,
        sum(if(return_period = period, fish, 0))::bigint as returned
    from followed
    group by all
)

select
    assessment,
    species,
    programme,
    period,
    weight * if({{ is_switched_on('base_mortality', 'totals.programme', 'totals.species') }}, 1 - base_mortality, 1)
        as followed_releases,
    double_tagged / weight as double_tagged_share,
    returned
from totals
cross join {{ source('raw', 'setting_corrections') }}
where weight > 0
