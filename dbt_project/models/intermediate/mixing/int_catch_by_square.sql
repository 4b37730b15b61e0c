with adjusted as (
    select record_id, skj_t, yft_t, bet_t from {{ ref('adjusted_catch') }}
),

-- With no observer samples nothing is adjusted, and the catch is as logged.
records as (
    select
        {% for column in ['skj_t', 'yft_t', 'bet_t'] -%}
            coalesce(adjusted.{{ column }}, logged.{{ column }}) as {{ column }},
        {% endfor -%}
        year,
        quarter,
        latitude,
        longitude
    from {{ ref('int_screened_catch') }} as logged
    left join adjusted using (record_id)
    where year + quarter is not null
)

select
    assessment,
    region as recapture_region,
    year as recapture_year,
    quarter as recapture_quarter,
    {{ square_number(5) }} as cell,
    {{ stable_sum("case species when 'SKJ' then skj_t when 'YFT' then yft_t when 'BET' then bet_t end") }} as catch_t
from records
inner join {{ ref('int_release_and_catch_regions') }} using (latitude, longitude)
inner join {{ source('raw', 'setting_assessments') }} using (assessment)
group by all
having catch_t > 0
