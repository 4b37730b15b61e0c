"""Axes, marks and map windows."""

import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tunaprep.etl.report.charts.axis import Axis
from tunaprep.etl.report.charts.maps import Map, Window
from tunaprep.etl.report.charts.plot import Plot, forest, histogram
from tunaprep.etl.report.wording import number, percent


def marks(drawn, kind):
    return [mark for mark in ElementTree.fromstring(str(drawn)) if mark.get("class") == kind]


def pixels(mark):
    return [(float(x), float(y)) for x, y in re.findall(r"([\d.]+) ([\d.]+)", mark.get("d"))]


@given(st.lists(st.integers(-(10**9), 10**9), max_size=4), st.integers(-12, 3))
def test_an_axis_spans_its_values_and_each_label_is_its_tick(digits, exponent):
    values = [digit * 10.0**exponent for digit in digits]
    scale = Axis("").scale(values, 6)
    assert all(scale.start <= value <= scale.end for value in values)
    assert 2 <= len(set(scale.ticks.values())) == len(scale.ticks) <= 8
    for tick, label in scale.ticks.items():
        assert float(label.replace(",", "").replace("\N{MINUS SIGN}", "-")) == pytest.approx(tick, rel=1e-12, abs=0)


def test_years_are_whole_and_have_no_comma():
    assert list(Axis("", plain=True).scale([2010, 2011], 6).ticks.values()) == ["2010", "2011"]


def test_a_dot_lies_at_the_ticks_of_its_values():
    drawn = Plot("", Axis("", limits=(0, 10)), Axis("", limits=(0, 1))).dots([(4, 0.8)]).draw()
    [(x, y)] = pixels(*marks(drawn, "dots"))
    across = {label.text: float(label.get("x")) for label in marks(drawn, "x")}
    up = {label.text: float(label.get("y")) - 4 for label in marks(drawn, "y")}  # less the drop to the baseline
    assert (x, y) == pytest.approx((across["4"], up["0.8"]), abs=0.1)
    assert up["0.8"] < up["0.2"]


def test_a_line_breaks_at_a_missing_value():
    drawn = Plot("", Axis(""), Axis("")).line([(0, 1), (1, 2), (2, None), (3, math.nan), (4, 1), (5, 2)]).draw()
    [line] = marks(drawn, "line")
    assert (line.get("d").count("M"), len(pixels(line))) == (2, 4)


def test_each_estimate_is_beside_its_own_label():
    drawn = forest('"<&', Axis("", limits=(0, 1)), [("<b>", 0.9, None, None, "red"), ("low", 0.1, 0, 0.2, "blue")])
    labels = {label.text: float(label.get("y")) - 4 for label in marks(drawn, "y")}
    [high], [low] = map(pixels, marks(drawn, "dots"))
    assert (high[1], low[1]) == pytest.approx((labels["<b>"], labels["low"]), abs=0.1)
    assert high[0] > low[0]


def test_factors_that_differ_only_by_rounding_have_a_histogram():
    drawn = histogram("", Axis("", include=[1]), "", [1, 1 + 3e-16], guide=1)
    assert "2" in [label.text for label in marks(drawn, "y")]


@pytest.mark.parametrize(("west", "east", "far_side"), [(140, 220, 0), (320, 10, 180)])
def test_a_map_is_not_cut_at_180_or_at_0(west, east, far_side):
    window = Window.around([(west, 0, 500), (east, 5, 500), (far_side, 0, 1)])
    assert window.east - window.west == pytest.approx((east - west) % 360 + 8)
    assert [window.holds(longitude, 0) for longitude in (west, east, far_side)] == [True, True, False]
    assert len(pixels(*marks(Map("", window).draw(), "land"))) > 100


def test_rounding_never_says_none_or_all_or_minus_zero():
    assert [percent(share) for share in (0, 0.0001, 0.9999, 1)] == ["0.0%", "<0.1%", ">99.9%", "100.0%"]
    assert number(-0.0001, 2) == "0.00"
