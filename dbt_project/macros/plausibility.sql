{% macro distance_km(from_latitude, from_longitude, to_latitude, to_longitude) -%}
    {%- set earth_radius_km = 6371 -%}
    {#- Rounding keeps the root of two opposite points from passing 1. -#}
    {%- set decimals = 14 -%}
    (2 * {{ earth_radius_km }} * asin(sqrt(round(
        sin(radians({{ to_latitude }} - {{ from_latitude }}) / 2) ** 2
        + cos(radians({{ from_latitude }})) * cos(radians({{ to_latitude }}))
        * sin(radians({{ to_longitude }} - {{ from_longitude }}) / 2) ** 2,
        {{ decimals }}
    ))))
{%- endmacro %}

{# A relation's rows with is_inland added. Its longitudes are on 0-360; the cells are those of etl/geography.py. #}
{% macro with_is_inland(relation) -%}
    {%- set cells_per_degree = 12 -%}
    (
        select placed.* exclude (cell), coalesce(placed.cell <= inland.last_cell, false) as is_inland
        from (
            select *, (
                floor((latitude + 90) * {{ cells_per_degree }}) * {{ 360 * cells_per_degree }}
                + floor(longitude * {{ cells_per_degree }})
            )::bigint as cell
            from {{ relation }}
        ) as placed
        asof left join {{ source('raw', 'setting_inland') }} as inland on placed.cell >= inland.first_cell
    )
{%- endmacro %}

{# Pacific dates run up to a day ahead of UTC. #}
{% macro is_in_future(date) -%}
    {{ date }} > (select max(started_at)::date + 1 from {{ ref('stg_run_day') }})
{%- endmacro %}

{# These two need the columns of setting_quality. A fish that is caught on the day of release has had a day. #}
{% macro is_too_fast(km, days) -%}
    ({{ days }} >= 0 and {{ km }} > position_error_km + max_speed_km_per_day * greatest({{ days }}, 1))
{%- endmacro %}

{% macro grew_too_fast(growth_cm, days) -%}
    {%- set month_days = 30.4375 -%}
    ({{ days }} >= 0 and {{ growth_cm }} > length_error_cm + max_growth_cm_per_month * {{ days }} / {{ month_days }})
{%- endmacro %}

{# Rows of record_id, reason and detail, with whether a fix accepts each and whether it sets its record aside. #}
{% macro with_consequences(doubts, input_table, and_project_rules=false) -%}
    select
        doubts.* exclude (rule_id),
        accepted.record_id is not null as is_accepted,
        doubts.reason = 'in_future' or (coalesce(rules.is_excluding, false) and not is_accepted) as is_excluding
    from (
        select *, '{{ input_table }}.' || reason as rule_id from {{ doubts }}
        {%- if and_project_rules %}
        union all by name
        -- The prefix keeps the names of the project's rules apart from our reasons.
        select distinct record_id, 'rule_' || split_part(rule_id, '.', 2) as reason, rule_id
        from {{ source('latest', 'project_exclusions') }}
        where input_table = '{{ input_table }}'
        {%- endif %}
    ) as doubts
    left join {{ source('raw', 'setting_plausibility_rules') }} as rules on rules.rule_id = doubts.rule_id
    left join (
        select distinct record_id, accepted_rule_id
        from {{ matches_of(input_table) }}
        where input_table = '{{ input_table }}'
    ) as accepted
        on accepted.record_id = doubts.record_id and accepted.accepted_rule_id = doubts.rule_id
{%- endmacro %}

{% macro excluding_doubts(doubts) -%}
    (select record_id, list(reason order by reason) as doubts from {{ doubts }} where is_excluding group by record_id)
{%- endmacro %}

{% macro is_same_stop(left, right) -%}
    {% for column in ['programme', 'cruise', 'event_id', 'release_date', 'latitude', 'longitude'] -%}
        {{ left }}.{{ column }} is not distinct from {{ right }}.{{ column }}{{ ' and ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
