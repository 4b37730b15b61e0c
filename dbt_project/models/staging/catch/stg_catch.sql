select
    * replace (
        coalesce(quarter, (month + 2) // 3) as quarter,
        {{ longitude_0_360('longitude') }} as longitude
    )
from {{ with_fixes('catch') }}
