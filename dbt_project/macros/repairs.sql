{% macro signed_longitude(longitude) -%}
    round(if({{ longitude }} > 180, {{ longitude }} - 360, {{ longitude }}), {{ position_decimals() }})
{%- endmacro %}

{# A Pacific longitude in the latitude column is beyond 90, so it was loaded as empty. This gets it back. #}
{% macro unreadable_latitudes(input_table) -%}
    (
        select record_id, try_cast(replace(value, ',', '.') as double) as unreadable_latitude
        from {{ unfixed_cell_faults(input_table) }}
        where column_name = 'latitude' and unreadable_latitude between -180 and 360
    )
{%- endmacro %}

{# Where each record would be, had one slip been made. Needs record_id, latitude, longitude, unreadable_latitude. #}
{% macro position_repairs(relation) -%}
    (
        select record_id, repair, latitude, {{ longitude_0_360('longitude') }} as longitude
        from (
            select record_id, 'flipped_latitude' as repair, -latitude as latitude, longitude
            from {{ relation }} where latitude <> 0
            union all
            select record_id, 'flipped_longitude', latitude, -longitude
            from {{ relation }} where longitude not in (0, 180)
            union all
            select record_id, 'swapped_coordinates', {{ signed_longitude('longitude') }},
                coalesce(latitude, unreadable_latitude)
            from {{ relation }} where latitude is distinct from {{ signed_longitude('longitude') }}
        )
        where abs(latitude) <= 90 and longitude is not null
    )
{%- endmacro %}

{# Null where the swap gives no date, or the same one. #}
{% macro day_and_month_swapped(date) -%}
    if(
        day({{ date }}) <= 12 and day({{ date }}) <> month({{ date }}),
        make_date(year({{ date }}), least(day({{ date }}), 12), month({{ date }})),
        null
    )
{%- endmacro %}

{# The cells that a repair changes, from the columns repair, latitude and longitude. #}
{% macro repaired_cells(date_column) -%}
    case repair
        when 'flipped_latitude' then map(['latitude'], [latitude::text])
        when 'flipped_longitude' then map(['longitude'], [{{ signed_longitude('longitude') }}::text])
        when 'swapped_coordinates'
            then map(['latitude', 'longitude'], [latitude::text, {{ signed_longitude('longitude') }}::text])
        when 'swapped_day_and_month' then map(['{{ date_column }}'], [{{ date_column }}::text])
    end
{%- endmacro %}

{# Bands of time at liberty that double in width: 0, 1-2, 3-6 days and so on. -1 is for an unknown time. #}
{% macro liberty_band(days) -%}
    if({{ days }} >= 0, least(floor(log2(greatest({{ days }}, 0) + 1)), {{ last_liberty_band() }}), -1)::integer
{%- endmacro %}

{# It begins at 45 years. #}
{% macro last_liberty_band() -%} 14 {%- endmacro %}

{# Added to a distance before its log is taken: positions are too rough to tell shorter journeys apart. #}
{% macro distance_offset_km() -%} 20 {%- endmacro %}

{% macro logistic_density(value, centre, scale) -%}
    {#- The square of its cosh still fits in a double. -#}
    {%- set largest = 300 -%}
    (1 / (4 * {{ scale }} * cosh(least(abs({{ value }} - {{ centre }}) / (2 * {{ scale }}), {{ largest }})) ** 2)
        * if({{ value }} is null, null, 1))
{%- endmacro %}
