with assessments as (
    select * from {{ source('raw', 'setting_assessments') }}
),

releases as (
    select * from {{ ref('int_assessed_releases') }}
),

recent as (
    select
        'warning' as level,
        'releases_recent' as notice_id,
        format(
            '{}: {} releases are within {:g} years of the newest date in the data, so their recoveries may still be'
            || ' on the way.',
            assessment, count_if(fish.release_date > complete_until), reporting_lag_years
        ) as message,
        count_if(fish.release_date > complete_until) / count(*) as effect
    from releases
    inner join {{ ref('int_fish') }} as fish using (record_id)
    inner join assessments using (assessment)
    cross join {{ ref('int_reporting_lag') }}
    where is_kept and last_release_date is null
    group by assessment, reporting_lag_years
    having effect > 0
),

groups as (
    select assessment, species, programme, region, year, quarter, is_kept, reasons[1] as reason, count(*) as fish
    from releases
    group by all
),

unfit_for_model as (
    select
        'warning' as level,
        'groups_unfit_for_model' as notice_id,
        format(
            '{}: {} release group(s) with {} fish, from {} on, are left out, since {}.',
            assessment, count(distinct row(programme, region, year, quarter)), sum(fish), min(year || ' Q' || quarter),
            if(
                reason = 'mixing_reaches_end',
                'their mixing would reach the model''s last period and wreck the tag likelihood',
                'the .frq has no period for their release, and MULTIFAN-CL would stop'
            )
        ) as message,
        sum(fish) / sum(sum(fish)) over (partition by assessment) as effect
    from groups
    where is_kept or reason in ('outside_model_periods', 'mixing_reaches_end')
    group by assessment, reason
    qualify reason is not null
),

totals as (
    select count(*) as records from {{ source('raw', 'releases') }}
),

-- A project with no releases at all has its assessments for their catch.
empty_assessments as (
    select
        if(count(fish) = 0, 'skipped', 'warning') as level,
        'no_release_kept' as notice_id,
        format('{}: no release is kept, so there is no tag file.', assessment) as message,
        if(count(fish) = 0, null, 1) as effect
    from assessments
    left join groups using (assessment)
    where (select records from totals) > 0
    group by assessment
    having not coalesce(bool_or(is_kept), false)
),

unassessed as (
    select
        if(exists (select 1 from assessments), 'note', 'warning') as level,
        'species_not_assessed' as notice_id,
        format(
            '{} releases of {} are in no tag file, since [assessments] has none for the species.',
            sum(fish), string_agg(distinct species, ', ' order by species)
        ) as message,
        sum(fish) / (select records from totals) as effect
    from groups
    where assessment is null and species is not null
    having count(*) > 0
),

numbered_for_the_user as (
    select
        'note' as level,
        'fisheries_not_listed' as notice_id,
        format(
            '{}: no fisheries are listed, so each region and gear is one, numbered in latest.fisheries.', assessment
        ) as message,
        null as effect
    from {{ ref('fisheries') }}
    where not listed
    group by assessment
)

select 'releases' as stage, * from recent
union all
select 'releases' as stage, * from unfit_for_model
union all
select 'releases' as stage, * from empty_assessments
union all
select 'releases' as stage, * from unassessed
union all
select 'releases' as stage, * from numbered_for_the_user
