"""The vertical component is due for cantilevers over 4 m (§7.2.2), whatever joins their tips."""

from itertools import pairwise

import pytest

from ossatura import add, regular_frame
from ossatura.design.storeys.vertical import sensitive_members
from support.shells import on_columns


def flagged(points, *chains):
    project = regular_frame([6.0, 6.0], [10.0], [3.2])
    project = add(project, "nodes", {name: {"level": "1", "x": x, "y": y} for name, (x, y) in points.items()})
    beams = {a + b: {"start": a, "end": b, "section": "30x50"} for chain in chains for a, b in pairwise(chain.split())}
    return {ref.name for ref in sensitive_members(add(project, "beams", beams))}


@pytest.mark.parametrize(("reach", "expected"), [(5.0, {"P3_1A", "BP6_1"}), (4.0, set())])
def test_an_edge_beam_does_not_hold_up_the_tips(reach, expected):
    assert flagged({"A": (12 + reach, 0), "B": (12 + reach, 10)}, "P3_1 A B P6_1") == expected


def test_a_node_along_the_edge_beam_of_short_cantilevers_is_no_tip():
    assert not flagged({"A": (15, 0), "M": (15, 5), "B": (15, 10)}, "P3_1 A M B P6_1")


def test_a_cantilever_that_bends_in_plan_counts_from_its_supports():
    points = {"A": (15, 0), "B": (17, 2), "C": (17, 8), "D": (15, 10)}
    assert flagged(points, "P3_1 A B C D P6_1") == {"AB", "CD"}


def test_cantilevers_into_a_courtyard_count_and_a_grillage_does_not():
    assert flagged({"A": (3, 4), "B": (3, 6)}, "P1_1 A B P4_1", "P3_1 A") >= {"P1_1A", "BP4_1"}
    assert not flagged({"M": (3, 5)}, "P1_1 M P5_1", "P2_1 M P4_1")


@pytest.mark.parametrize(("overhang", "due"), [(4.5, True), (2.0, False)])
def test_a_slab_juts_out_too(overhang, due):
    assert bool(sensitive_members(on_columns(overhang=overhang))) == due
