{# The kept seeding records of the regression methods, summed by trial and by the tag type given. #}
{% macro summed_trials(screened_trials, tag_type) -%}
    select
        programme,
        trial_id,
        flag,
        {{ tag_type }} as tag_type,
        -- If the crew saw any of a trip's seeding, the whole trial is compromised: seen sorts after not seen.
        max(max(compromised)) over (partition by programme, trial_id) as compromised,
        min(min(year(start_date))) over (partition by programme, trial_id) as year,
        sum(seeded)::bigint as seeded,
        sum(returned)::bigint as returned
    from {{ screened_trials }}
    where len(reasons) = 0 and method <> 'hampton'
    group by programme, trial_id, flag, {{ tag_type }}
{%- endmacro %}

{# The catch records that weight a programme's flags in an assessment, with the tonnes of its species. #}
{% macro weighting_catch() -%}
    select
        stocks.assessment,
        stocks.species,
        stocks.programme,
        stocks.min_flag_share,
        regions.region,
        catch.flag,
        catch.set_type,
        latitude,
        longitude,
        case stocks.species when 'SKJ' then skj_t when 'YFT' then yft_t when 'BET' then bet_t end as catch_t
    from {{ ref('stg_catch') }} as catch
    inner join {{ ref('int_release_and_catch_regions') }} as regions using (latitude, longitude)
    inner join {{ ref('int_weighted_stocks') }} as stocks using (assessment)
    where catch.flag is not null and catch_t > 0
        and (stocks.first_year is null or catch.year between stocks.first_year and stocks.last_year)
{%- endmacro %}
