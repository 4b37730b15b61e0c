{{ config(materialized='view') }}

select
    samples.* replace (coalesce(samples.fish_count, 1) as fish_count),
    coalesce(faulty.reasons, []) as reasons
from {{ with_fixes('length_samples') }} as samples
left join {{ ref('int_faulty_samples') }} as faulty using (record_id)
