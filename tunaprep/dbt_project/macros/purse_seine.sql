{# Unknown for a set type that is missing or not one of ours. #}
{% macro association_of(set_type) -%}
    case
        when {{ set_type }} = 'unassociated' then 'unassociated'
        when {{ set_type }} in ('log', 'drifting fad', 'anchored fad', 'other') then 'associated'
    end
{%- endmacro %}

{# The species-composition area that holds a row's position. The settings refuse boxes that overlap. #}
{% macro composition_area(rows) -%}
    (
        select min(box.area)
        from {{ source('raw', 'setting_composition_areas') }} as box
        where {{ rows }}.longitude >= box.west and {{ rows }}.longitude < box.east
            and {{ rows }}.latitude >= box.south and {{ rows }}.latitude < box.north
    )
{%- endmacro %}

{# How this run corrected grab samples, which every result that rests on them repeats. #}
{% macro grab_correction() -%}
    (select min(curve.grab_correction) from {{ source('latest', 'availability') }} as curve)
{%- endmacro %}

{# The southern or western edge of the five-degree cell. #}
{% macro five_degree_edge(degrees) -%}
    cast(5 * floor({{ degrees }} / 5) as integer)
{%- endmacro %}
