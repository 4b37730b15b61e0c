select
    'load' as stage,
    'warning' as level,
    format(
        '{}: {} could not be read, the first in row {} ({}). All are in latest.unreadable_cells.',
        source_file,
        if(column_name is null, count(*) || ' row(s)', count(*) || ' cell(s) of ' || column_name),
        min(source_row),
        arg_min(problem, source_row)
    ) as message
from {{ source('raw', 'cell_faults') }}
group by source_file, column_name
