select
    'seeding_trials' as input_table,
    'select' as step,
    null::text as assessment,
    coalesce(reasons[1], 'kept') as outcome,
    count(*) as row_count
from {{ ref('int_screened_trials') }}
group by all
