{% set length_bin = 'assessment, programme, region, year, quarter, length_bin_cm' -%}

select
    usability.*,
    tagger_factor,
    base_factor,
    released * usability_factor * tagger_factor * base_factor as effective_releases,
    double_tagged,
    shedding_factor,
    mortality_factor
from {{ ref('int_usability_factors') }} as usability
inner join {{ ref('int_tagger_bin_factors') }} using ({{ length_bin }})
inner join {{ ref('int_bin_base_factors') }} using ({{ length_bin }})
