with found as (
    select * from {{ ref('int_findings') }}
    union all by name
    select * from {{ source('latest', 'project_findings') }}
),

severities as (
    select rule_id, severity from {{ ref('int_rule_register') }}
    union all
    select rule_id, severity from {{ source('latest', 'project_rules') }}
),

-- map_concat is slow, and few records have a fix.
records as (
    select
        records.* exclude (naming_columns)
        replace (if(new_values is null, cells, map_concat(cells, new_values)) as cells),
        {{ as_pairs('records.cells', 'naming_columns') }} as record
    from {{ raw_records('found') }} as records
    left join {{ fixed_cells() }} as fixed using (input_table, record_id)
),

acceptances as (
    select matches.input_table, matches.record_id, accepted_rule_id as rule_id, min(fixes.reason) as accepted_reason
    from {{ source('latest', 'fix_matches') }} as matches
    inner join {{ source('raw', 'fixes') }} as fixes on matches.fix_id = fixes.record_id
    group by all
)

select
    rule_id,
    severity,
    input_table,
    record_id,
    coalesce(found.source_file, records.source_file) as source_file,
    coalesce(found.source_row, records.source_row) as source_row,
    record,
    column_name,
    coalesce(
        value,
        nullif(array_to_string(list_transform(string_split(column_name, ','), lambda name: cells[name]), ', '), '')
    ) as value,
    detail,
    accepted_reason is not null as accepted,
    accepted_reason
from found
inner join severities using (rule_id)
left join records using (input_table, record_id)
left join acceptances using (input_table, record_id, rule_id)
