{{ config(materialized='view') }}

select
    assessment, species, programme, region,
    sum(returned)::bigint as returned,
    sum(purse_seine_returned)::bigint as purse_seine_returned
from {{ ref('int_returns_by_fishery') }}
group by all
