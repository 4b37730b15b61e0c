select
    programme,
    trial_id,
    flag,
    if(bool_or(compromised = 'seen'), 'seen', min(compromised)) as compromised,
    min(year(start_date)) as year,
    sum(seeded)::bigint as seeded,
    sum(returned)::bigint as returned
from {{ ref('int_screened_trials') }}
where len(reasons) = 0
group by programme, trial_id, flag
