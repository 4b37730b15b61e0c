{# These are facts about a whole file or the settings, on which nobody can decide record by record. -#}
{% set not_for_review = 'recoveries[.](missing_optional_field|only_second_tag|zero_length)'
    ~ '|releases[.](missing_.*|duplicate|released_again|number_reused|outside_.*|small_group|unknown_code)' -%}

with doubted as (
    select input_table, record_id, {{ listed_in_order('rule_id', ',') }} as rule_ids
    from {{ ref('findings') }}
    where input_table in ('releases', 'recoveries') and record_id is not null and not accepted
        and rule_id not similar to '{{ not_for_review }}'
    group by input_table, record_id
),

fields as (
    select record_id, unnest(string_split(field, ',')) as field from {{ ref('int_mendable_recoveries') }}
),

needs as (
    select record_id, {{ listed_in_order('field', ',') }} as wanted from fields group by record_id
),

suggested as (
    select distinct input_table, record_id from {{ ref('suggestions') }}
),

chosen as (
    select input_table, record_id from doubted
    union
    select input_table, record_id from suggested
    union
    select 'recoveries' as input_table, record_id from needs
),

referenced as (
    {% for input_table in ['releases', 'recoveries'] %}
        select '{{ input_table }}' as input_table, record_id, {{ record_reference(input_table) }} as reference
        from {{ source('raw', input_table) }}
        where record_id in (select record_id from chosen where input_table = '{{ input_table }}')
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

statuses as (
    select record_id, if(bool_or(status = 'unusable'), 'unusable', min(status)) as status
    from {{ ref('int_classified_recoveries') }}
    group by record_id
),

suggested_fish as (
    select repairs.record_id, min(tags.kept_record_id) as release_record_id
    from {{ ref('int_recovery_repairs') }} as repairs
    inner join {{ ref('int_release_tags') }} as tags on repairs.new_values['tag_number'] = tags.tag_number
    where repairs.record_id in (select record_id from suggested where input_table = 'recoveries')
    group by repairs.record_id
),

recoveries as (
    select
        recoveries.*,
        referenced.* exclude (record_id),
        wanted,
        status,
        coalesce(recoveries.unloading_location, recoveries.found_location) as port,
        coalesce(linked.release_record_id, suggested_fish.release_record_id) as release_record_id
    from {{ with_fixes('recoveries') }} as recoveries
    inner join referenced on referenced.input_table = 'recoveries' and recoveries.record_id = referenced.record_id
    left join needs on recoveries.record_id = needs.record_id
    left join statuses on recoveries.record_id = statuses.record_id
    left join {{ ref('int_linked_recoveries') }} as linked on recoveries.record_id = linked.record_id
    left join suggested_fish on recoveries.record_id = suggested_fish.record_id
),

releases as (
    select
        releases.* exclude (vessel),
        referenced.* exclude (record_id),
        releases.record_id as release_record_id,
        stops.event_date,
        coalesce(stops.event_latitude, stops.cruise_latitude) as event_latitude,
        if(stops.event_latitude is null, stops.cruise_longitude, stops.event_longitude) as event_longitude
    from {{ ref('stg_releases') }} as releases
    inner join referenced on referenced.input_table = 'releases' and releases.record_id = referenced.record_id
    left join {{ ref('int_release_stops') }} as stops on {{ is_same_stop('releases', 'stops') }}
),

records as (
    select * from recoveries
    union all by name
    select * from releases
)

select
    input_table, record_id, source_file, source_row, reference, rule_ids, wanted, status,
    tag_number, second_tag_number, species, recovery_date, recovery_date_latest,
    latitude, {{ signed_longitude('longitude') }} as longitude,
    length_cm, gear, flag, set_type, vessel, well, port, found_date,
    release_record_id,
    event_date, event_latitude, if(event_latitude is null, null, event_longitude) as event_longitude
from records
left join doubted using (input_table, record_id)
