{# Floating-point sums depend on the order of rows and threads. Decimal sums do not. #}
{% macro stable_sum(expression) -%}
    {%- set total = 'sum(cast(' ~ expression ~ ' as decimal(38, 14)))' -%}
    {#- A total that fits a narrow decimal becomes the same double in a twentieth of the time. -#}
    coalesce(cast(try_cast({{ total }} as decimal(18, 14)) as double), cast({{ total }} as double))
{%- endmacro %}

{% macro stable_mean(expression) -%}
    {{ stable_sum(expression) }} / nullif(count({{ expression }}), 0)
{%- endmacro %}

{% macro stable_mean_over(expression, partition) -%}
    (
        cast(sum(cast({{ expression }} as decimal(38, 14))) over (partition by {{ partition }}) as double)
        / nullif(count({{ expression }}) over (partition by {{ partition }}), 0)
    )
{%- endmacro %}
