with releases as (
    select * from {{ with_fixes('releases') }}
),

tidied as (
    select
        * replace (
            coalesce(tag_number, second_tag_number) as tag_number,
            if(tag_number <> second_tag_number, second_tag_number, null) as second_tag_number,
            {{ programme_or_unnamed() }} as programme,
            {{ longitude_0_360('longitude') }} as longitude,
            nullif(length_cm, 0) as length_cm
        )
    from releases
)

select
    *,
    {{ rare_reasons({
        'missing_tag_number': 'tag_number is null',
        'missing_species': 'species is null',
        'missing_date': 'release_date is null',
        'missing_position': 'latitude is null or longitude is null',
        'missing_length': 'length_cm is null',
    }) }} as missing_fields
from tidied
