{# A group's distinct values in order, as one text. Over many groups, string_agg with an order is far slower. #}
{% macro listed_in_order(values, separator) -%}
    array_to_string(list_sort(list(distinct {{ values }})), '{{ separator }}')
{%- endmacro %}
