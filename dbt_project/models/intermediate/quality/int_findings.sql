with recoveries as (
    select * from {{ ref('int_linked_recoveries') }}
),

-- The findings are the very reasons that set records aside, so the two cannot disagree.
reasons as (
    select 'releases' as input_table, record_id, assessment, unnest(reasons) as reason
    from {{ ref('int_assessed_releases') }}
    where not is_kept
    union all
    select 'recoveries' as input_table, record_id, assessment, unnest(reasons) as reason
    from {{ ref('int_classified_recoveries') }}
    {% for input_table, screened in [
        ('seeding_trials', ref('int_screened_trials')),
        ('observer_sets', ref('int_screened_sets')),
        ('length_samples', ref('int_faulty_samples')),
        ('catch', ref('int_screened_catch')),
        ('seeded_double_tags', ref('int_screened_seeded_double_tags')),
        ('location_returns', ref('int_screened_location_returns')),
        ('double_tag_counts', ref('int_screened_double_tag_counts')),
    ] %}
        union all
        select '{{ input_table }}' as input_table, record_id, null as assessment, unnest(reasons) as reason
        from {{ screened }}
    {% endfor %}
),

details as (
    select
        'releases' as input_table,
        tags.record_id,
        'duplicate' as reason,
        min(format('The record kept is in {}, row {}.', kept.source_file, kept.source_row)) as detail
    from {{ ref('int_release_tags') }} as tags
    inner join {{ source('raw', 'releases') }} as kept on tags.kept_record_id = kept.record_id
    where tags.record_id <> tags.kept_record_id
    group by tags.record_id
    union all
    select
        'recoveries' as input_table,
        recoveries.record_id,
        'duplicate' as reason,
        format('The record kept is in {}, row {}.', kept.source_file, kept.source_row) as detail
    from recoveries
    inner join recoveries as kept using (fish_id)
    where recoveries.is_duplicate and not kept.is_duplicate
    union all
    select
        'recoveries' as input_table,
        record_id,
        'before_release' as reason,
        format('Released on {}.', release_date) as detail
    from recoveries
    where is_before_release
),

doubts as (
    select 'releases' as input_table, record_id, reason, detail from {{ ref('int_release_doubts') }}
    union all
    select 'recoveries' as input_table, record_id, reason, detail from {{ ref('int_recovery_doubts') }}
    union all
    select input_table, record_id, reason, detail from {{ ref('int_link_findings') }}
),

set_aside as (
    select
        input_table,
        record_id,
        reason,
        'In ' || {{ listed_in_order('assessment', ', ') }} || '.' as assessments
    from reasons
    anti join doubts using (input_table, record_id, reason)
    group by input_table, record_id, reason
),

unread as (
    select * exclude (problem), if(record_id is null, 'ragged_row', 'unreadable_cell') as reason, problem as detail
    from {{ unfixed_cell_faults() }}
),

found as (
    select
        input_table,
        record_id,
        reason,
        if(reason similar to 'outside_.*|no_fishery.*|small_group', assessments, detail) as detail
    from set_aside
    left join details using (input_table, record_id, reason)
    union all by name
    select * from doubts
    union all by name
    select * from {{ ref('int_cell_findings') }}
    union all by name
    select * from unread
)

-- A reason that is not in the register, such as a cut-off date, is a choice in the settings and no fault.
select
    rule_id,
    found.* exclude (reason) replace (coalesce(found.column_name, register.column_name) as column_name)
from found
inner join {{ ref('int_rule_register') }} as register using (input_table, reason)
