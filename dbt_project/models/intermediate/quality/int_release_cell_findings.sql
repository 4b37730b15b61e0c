with releases as not materialized (
    select * from {{ with_fixes('releases') }}
)

select * from {{ gaps_and_unknown_codes(
    'releases', 'releases',
    optional=['cruise', 'event_id', 'tagger', 'station', 'condition', 'tag_quality', 'tag_type', 'release_gear'],
    coded=['species', 'release_gear'],
) }}
