select
    'reporting rates' as stage,
    'warning' as level,
    format(
        '{}: {} trials are within {:g} years of the newest date in the data, so their tags may still be on the way.'
        || ' Set reporting_rates.last_trial_date to leave them out.',
        programme, count(distinct trial_id), reporting_lag_years
    ) as message
from {{ ref('int_screened_trials') }}
cross join {{ source('raw', 'setting_reporting') }}
cross join {{ ref('int_reporting_lag') }}
where len(reasons) = 0 and last_trial_date is null and start_date > complete_until
group by programme, reporting_lag_years
