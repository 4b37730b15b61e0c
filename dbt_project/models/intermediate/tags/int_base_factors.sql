{{ config(materialized='view') }}

-- No model reads this. It is kept for the queries that users wrote against release 0.1.
select species, programme, {{ stable_sum('released * base_factor') }} / sum(released) as base_factor
from {{ ref('int_release_bins') }}
inner join {{ ref('int_bin_base_factors') }} using (assessment, programme, region, year, quarter, length_bin_cm)
group by species, programme
