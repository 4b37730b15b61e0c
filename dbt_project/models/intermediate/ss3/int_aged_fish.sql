with settings as (
    select * from {{ source('raw', 'setting_ss3') }}
),

fish as (
    select
        corrected.*,
        settings.* exclude (assessment),
        tagged.length_cm,
        tagged.second_tag_number is not null as is_double_tagged,
        {{ model_year_of('tagged.release_date') }} as model_year,
        {{ model_season_of('tagged.release_date') }} as season
    from {{ ref('int_corrected_fish') }} as corrected
    inner join settings using (assessment)
    inner join {{ ref('int_fish') }} as tagged using (record_id)
),

aged as (
    select fish.*, ages.age
    from fish
    asof inner join {{ source('raw', 'setting_ss3_ages') }} as ages
        on fish.assessment = ages.assessment and fish.quarter = ages.quarter and fish.length_cm >= ages.from_cm
),

returns as (
    select assessment, fish_id, fishery as fleet, recovery_date, raising_factor
    from {{ ref('recoveries') }}
    left join {{ ref('int_raising_factors') }} using (assessment, record_id, fishery)
    where status = 'usable'
)

select
    assessment,
    fish_id,
    programme,
    region,
    model_year,
    season,
    age,
    case
        when not list_contains(string_split(programmes, chr(10)), programme) then 'other_programme'
        when model_year not between first_model_year and last_model_year then 'outside_model_years'
    end as left_out,
    usability_factor * tagger_factor * coalesce(mortality_factor, 1) * coalesce(retained_at_once, 1)
        as effective_releases,
    retained_later,
    matched_years,
    fleet,
    {{ model_year_of('recovery_date') }} as recapture_model_year,
    {{ model_season_of('recovery_date') }} as recapture_season,
    raising_factor,
    fleet is not null and left_out is null and not coalesce(recapture_model_year > last_model_year, false)
        as is_recapture_exported
from aged
left join {{ ref('int_ss3_shedding') }} using (assessment, programme, is_double_tagged)
left join returns using (assessment, fish_id)
