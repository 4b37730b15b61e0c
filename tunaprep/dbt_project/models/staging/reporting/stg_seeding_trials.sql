select * replace ({{ programme_or_unnamed() }} as programme)
from {{ source('raw', 'seeding_trials') }}
