with trials as (
    select * from {{ ref('stg_seeding_trials') }}
),

limits as (
    select * from {{ source('raw', 'setting_reporting') }}
)

select
    trials.*,
    {{ reasons_that_hold({
        'missing_trial_id': 'trial_id is null',
        'missing_count': 'seeded is null or returned is null',
        'none_seeded': 'seeded = 0',
        'more_returned_than_seeded': 'returned > seeded',
        'missing_flag': 'flag is null',
        'after_cutoff': 'start_date > last_trial_date',
        'compromise_unknown': 'compromised is null and count(compromised) over (partition by programme) > 0',
    }) }} as reasons
from trials
cross join limits
