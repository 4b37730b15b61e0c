{% set faults = {
    'no_set': 'has_set is null',
    'missing_sample_type': 'sample_type is null',
    'missing_species': 'samples.species is null',
    'other_species': 'samples.species is not null and tunas.species is null',
    'missing_length': 'length_cm is null',
    'impossible_length': 'length_cm not between min_length_cm and max_length_cm',
    'missing_count': 'has_unreadable_count or samples.fish_count = 0',
} %}

with samples as (
    select * from {{ with_fixes('length_samples') }}
),

known_sets as (
    select distinct set_id, true as has_set from {{ with_fixes('observer_sets') }}
),

-- An empty count means one fish, but a count that the loader had to empty means nothing.
unreadable_counts as (
    select distinct record_id, true as has_unreadable_count
    from {{ ref('stg_purse_seine_faults') }}
    where input_table = 'length_samples' and column_name = 'fish_count'
),

tunas as (
    select * from {{ source('raw', 'setting_length_weight') }}
)

select record_id, {{ reasons_that_hold(faults) }} as reasons
from samples
left join known_sets using (set_id)
left join unreadable_counts using (record_id)
left join tunas on samples.species = tunas.species
where {{ any_reason_holds(faults) }}
