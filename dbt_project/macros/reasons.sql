{# The names of the conditions that hold, as a list in the order given. An unknown condition does not hold. #}
{% macro reasons_that_hold(conditions) -%}
    list_filter([{% for reason, condition in conditions.items() -%}
        if({{ condition }}, '{{ reason }}', null){{ ', ' if not loop.last }}
    {%- endfor %}], lambda reason: reason is not null)
{%- endmacro %}

{% macro any_reason_holds(conditions) -%}
    {{ conditions.values() | join(' or ') }}
{%- endmacro %}

{# As reasons_that_hold, but quicker for a large table of which nearly every row has none, and so needs no list built. #}
{% macro rare_reasons(conditions) -%}
    if({{ any_reason_holds(conditions) }}, {{ reasons_that_hold(conditions) }}, [])
{%- endmacro %}
