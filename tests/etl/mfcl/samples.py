"""A small invented model: two regions, three fisheries and two release groups."""

from tunaprep.etl.mfcl.values import Values

TAG = """\
# RELEASE GROUPS    STARTING LENGTH    NUMBER INTERVALS    INTERVAL LENGTH
2 30 4 2
# TAG RECOVERIES
2 1
# 1 - RELEASE REGION    YEAR    MONTH   Tag_program  NORTH
1 2008 5
0 12.5 40.25 7
# LENGTH RELEASE    FISHERY    RECAP YEAR    RECAP MONTH    NUMBER
32 1 2008 5 2
34 2 2009 2 4
# 2 - RELEASE REGION    YEAR    MONTH   Tag_program  SOUTH
2 2008 11
1 3.5 0 0
# LENGTH RELEASE    FISHERY    RECAP YEAR    RECAP MONTH    NUMBER
30 1 2009 2 1
"""

INI_HEAD = "# a note\n# ini version number\n1007\n# number of age classes\n16  # quarters\n"
INI_TAIL = "\n# region_flags\n0 0\n# maturity at age\n0   0.50 1e0\n"
INI = f"""{INI_HEAD}\
# tag flags
2 1 0 0 0 0 0 0 0 0
2 1 0 0 0 0 0 0 0 0
# tag shed rate
0.01 0.01
# tag fish rep
0.6 0.5 0
0.7 0.5 0
0.6 0.5 0
# tag fish rep group flags
1 2 3
4 2 3
1 2 3
# tag_fish_rep active flags
1 1 0
1 1 0
1 1 0
# tag_fish_rep target
60 50 0
70 50 0
60 50 0
# tag_fish_rep penalty
244 1 0
300 1 0
244 1 0{INI_TAIL}"""

FRQ = """\
# regions, fisheries, movement, tag groups, first year
2\t3  1 2 2008 0 0 4 0 6
1 1
1 2 2
1
1 1 0
0 0 0
0 0 0
0 0 0
0 0 0
1 1
1 1
1 1
1 1
4
5 17 29 41
7 4 30 2 1 2 1 1 1
0 -1
2008 5 1 1 100.50 10 -1 0 3 4.5 1 -1
2009 2 1 1 200 -1 -1 -1 2 3
2009 5 1 1 250 -1 -1 -1 -1
2008 8 1 2 300 30 -1 -1 -1
2009 2 1 2 400 40 -1 -1 -1  # revised
2009 8 1 2 500 50 -1 -1 -1
2009 8 1 3 1 0.5 0.2 -1 -1
"""


def values_of(content):
    return Values("sample", content if isinstance(content, bytes) else content.encode())


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)
