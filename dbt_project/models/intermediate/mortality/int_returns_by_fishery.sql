select
    assessment, species, programme, region, fishery, gear,
    count(*) as returned,
    count_if(gear = 'PS')::bigint as purse_seine_returned
from {{ ref('recoveries') }}
where status = 'usable'
group by all
