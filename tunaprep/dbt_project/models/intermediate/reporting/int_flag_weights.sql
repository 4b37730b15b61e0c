with spans as (
    select programme, min(year) as first_year, max(year) as last_year
    from {{ ref('int_modelled_trials') }}
    group by programme
),

assessments as (
    select assessment, species from {{ source('raw', 'setting_assessments') }}
),

flag_catch as (
    select
        assessments.assessment,
        assessments.species,
        spans.programme,
        regions.region,
        catch.flag,
        {{ stable_sum("case species when 'SKJ' then skj_t when 'YFT' then yft_t when 'BET' then bet_t end") }}
            as catch_t
    from {{ ref('stg_catch') }} as catch
    inner join {{ ref('int_position_regions') }} as regions using (latitude, longitude)
    inner join assessments using (assessment)
    inner join spans on spans.first_year is null or catch.year between spans.first_year and spans.last_year
    where catch.flag is not null and {{ is_switched_on('reporting_rates', 'spans.programme', 'assessments.species') }}
    group by all
),

main_flags as (
    select flag_catch.*
    from flag_catch
    cross join {{ source('raw', 'setting_reporting') }}
    qualify catch_t > min_flag_share * sum(catch_t) over (partition by assessment, programme, region)
),

totals as (
    select assessment, programme, region, {{ stable_sum('catch_t') }} as total_t
    from main_flags
    group by all
)

select assessment, species, programme, region, flag, catch_t / total_t as weight
from main_flags
inner join totals using (assessment, programme, region)
