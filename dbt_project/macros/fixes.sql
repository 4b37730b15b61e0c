{# A large table has a model of its own matches, so that a fix to another table does not have it built again. #}
{% macro matches_of(input_table) -%}
    {%- if input_table == 'releases' -%}
        {{ ref('stg_release_fixes') }}
    {%- elif input_table in ['observer_sets', 'length_samples', 'catch'] -%}
        {{ ref('stg_purse_seine_fixes') }}
    {%- else -%}
        {{ source('latest', 'fix_matches') }}
    {%- endif -%}
{%- endmacro %}

{# One row per fixed record, with a map from each changed column to its new value as text. #}
{% macro fixed_cells(input_table=none) -%}
    (
        select input_table, record_id, map(list(column_name), list(new_value)) as new_values
        from (
            select distinct input_table, record_id, column_name, new_value
            from {{ matches_of(input_table) }}
            where column_name is not null
        )
        group by input_table, record_id
    )
{%- endmacro %}

{# An input table with the fixes' values in place of the raw ones. Models read their values through this.
   Were the fixes materialized, DuckDB would read every column of the table, wanted or not. #}
{% macro with_fixes(input_table) -%}
    (
        with fixed as not materialized (
            select * from {{ fixed_cells(input_table) }} where input_table = '{{ input_table }}'
        )
        select * from {{ source('raw', input_table) }} anti join fixed using (record_id)
        union all
        select
            if(
                map_contains(new_values, alias(columns(records.*))),
                cast_to_type(new_values[alias(columns(records.*))], columns(records.*)),
                columns(records.*)
            )
        from {{ source('raw', input_table) }} as records
        inner join fixed on records.record_id = fixed.record_id
    )
{%- endmacro %}

{# The cells and rows that could not be read, less the cells that a fix has since given a value or emptied. #}
{% macro unfixed_cell_faults(input_table=none) -%}
    (
        select * from {{ source('raw', 'cell_faults') }}
        anti join {{ matches_of(input_table) }} using (input_table, record_id, column_name)
        {%- if input_table %}
        where input_table = '{{ input_table }}'
        {%- endif %}
    )
{%- endmacro %}

{# The raw records that a relation names by input_table and record_id: cells as text, and the columns that name each. #}
{% macro raw_records(wanted) -%}
    {%- set naming_columns = {
        'releases': "['tag_number', 'release_date']
            || if(tag_number is null, ['second_tag_number', 'species', 'latitude', 'longitude', 'length_cm'], [])",
        'recoveries': "['tag_number', 'recovery_date']
            || if(tag_number is null, ['second_tag_number', 'gear', 'latitude', 'longitude', 'length_cm'], [])",
        'seeding_trials': "['trial_id', 'programme', 'tag_type', 'species', 'unloading_location', 'seeded',
            'returned']",
        'observer_sets': "['set_id', 'trip_id', 'set_date', 'latitude', 'longitude', 'catch_t']",
        'length_samples': "['set_id', 'sample_type', 'sequence', 'species', 'length_cm', 'fish_count']",
        'catch': "['year', 'quarter', 'month', 'flag', 'fleet', 'latitude', 'longitude', 'set_type', 'skj_t', 'yft_t',
            'bet_t']",
        'seeded_double_tags': "['trial_id', 'programme', 'first_tag_type', 'second_tag_type', 'first_tag_returned',
            'second_tag_returned', 'found_at', 'fish_count']",
        'location_returns': "['programme', 'unloading_location', 'flag', 'returned']",
        'double_tag_counts': "['tabulation', 'species', 'tagger', 'days_at_liberty', 'both_tags', 'one_tag']",
        'logbook_sets': "['vessel', 'trip_id', 'set_date', 'latitude', 'longitude']",
    } -%}
    ({% for input_table, names in naming_columns.items() %}
        select
            '{{ input_table }}' as input_table,
            record_id,
            source_file,
            source_row,
            to_json(records)::map(text, text) as cells,
            {{ names }} as naming_columns
        from {{ source('raw', input_table) }} as records
        where record_id in (select record_id from {{ wanted }} where input_table = '{{ input_table }}')
        {{ 'union all' if not loop.last }}
    {%- endfor %})
{%- endmacro %}

{# Cells in the form that a fix takes: column=value; column=value. #}
{% macro as_pairs(cells, names) -%}
    array_to_string(list_transform(
        list_transform({{ names }}, lambda name: [name, {{ cells }}[name]]),
        lambda pair: concat(pair[1], '=', if(
            regexp_matches(pair[2], '[;="]'), '"' || replace(pair[2], '"', '""') || '"', pair[2]
        ))
    ), '; ')
{%- endmacro %}

{# The values, as read, on which a question about a release or a recovery rests. #}
{% macro referenced_columns(input_table) -%}
    tag_number, second_tag_number, {{ {
        'releases': 'release_date',
        'recoveries': 'recovery_date, recovery_date_latest, gear, flag, set_type',
    }[input_table] }}, latitude, longitude, length_cm, species
{%- endmacro %}

{# Names a raw record in a workbook or on the review page, and changes if the record does. Workbooks are away for
   months, so the formula must not change. It begins with a letter, or Excel could take it for a number. #}
{% macro record_reference(input_table) -%}
    'Q' || upper(left(md5(json_array({{ referenced_columns(input_table) }})::text), 14))
{%- endmacro %}
