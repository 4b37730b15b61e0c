{# One row of record_id, column_name and code for each of these cells that is not empty. #}
{% macro as_cells(relation, names) -%}
    (
        from (select record_id, {{ names | join(', ') }} from {{ relation }})
        unpivot (code for column_name in ({{ names | join(', ') }}))
    )
{%- endmacro %}

{# One row of record_id and column_name for each empty cell in a column that its file and programme mostly fill. #}
{% macro empty_cells_of_filled_columns(relation, names) -%}
    (
        with filled as (
            select
                source_file, programme,
                {% for name in names %}2 * count({{ name }}) > count(*) as fills_{{ name }},{% endfor %}
            from {{ relation }}
            group by source_file, programme
        ),
        gaps as (
            select record_id, {% for name in names %}{{ name }} is null and fills_{{ name }} as {{ name }},{% endfor %}
            from {{ relation }} as records
            inner join filled
                on records.source_file = filled.source_file and records.programme is not distinct from filled.programme
        )
        select record_id, column_name
        from (from gaps where {{ names | join(' or ') }}) unpivot (is_gap for column_name in ({{ names | join(', ') }}))
        where is_gap
    )
{%- endmacro %}

{# One row per cell of an input table's records that is empty or an unknown code, where that sets nothing aside.
   A column that a file or programme mostly leaves empty was not recorded, which is no fault of any one record. #}
{% macro gaps_and_unknown_codes(input_table, records, optional, coded) -%}
    {%- set known_codes = source('raw', 'setting_known_codes') -%}
    (
        select '{{ input_table }}' as input_table, record_id, 'missing_optional_field' as reason, column_name
        from {{ empty_cells_of_filled_columns(records, optional) }}
        union all
        select '{{ input_table }}' as input_table, record_id, 'unknown_code' as reason, column_name
        from {{ as_cells(records, coded) }} as cells
        where column_name in (select column_name from {{ known_codes }})
            and (column_name, code) not in (select (column_name, code) from {{ known_codes }})
    )
{%- endmacro %}
