{% macro position_decimals() -%} 9 {%- endmacro %}

{# Rounded, so that a position written on a region's edge stays on it. #}
{% macro longitude_0_360(longitude) -%}
    fmod(round(fmod({{ longitude }}, 360), {{ position_decimals() }}), 360)
{%- endmacro %}

{# One row per assessment and position inside one of its regions, from a relation of distinct positions. #}
{% macro regions_of(positions) -%}
    (
        with edges as (
            select * from {{ source('raw', 'setting_region_edges') }}
            where from_latitude <> to_latitude
        ),

        -- A position is inside a polygon if a line drawn eastwards from it crosses an odd number of edges. The
        -- half-open comparisons give a polygon its western and southern edges, and not its eastern and northern ones.
        crossings as (
            select edges.assessment, edges.region, edges.part, positions.latitude, positions.longitude
            from {{ positions }} as positions
            inner join edges
                on positions.latitude >= least(edges.from_latitude, edges.to_latitude)
                    and positions.latitude < greatest(edges.from_latitude, edges.to_latitude)
            where round(positions.longitude + if(positions.longitude < edges.part_west, 360, 0), 9) < round(
                    edges.from_longitude + (edges.to_longitude - edges.from_longitude)
                    * (positions.latitude - edges.from_latitude) / (edges.to_latitude - edges.from_latitude),
                    9
                )
        ),

        inside as (
            select assessment, region, part, latitude, longitude
            from crossings
            group by all
            having count(*) % 2 = 1
        )

        select assessment, latitude, longitude, min(region) as region
        from inside
        group by all
    )
{%- endmacro %}
