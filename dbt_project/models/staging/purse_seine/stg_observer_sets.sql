select
    * replace ({{ longitude_0_360('longitude') }} as longitude, nullif(catch_t, 0) as catch_t),
    year(set_date) as year,
    quarter(set_date) as quarter,
    {{ association_of('set_type') }} as association
from {{ with_fixes('observer_sets') }}
