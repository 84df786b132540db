"""A compressed beam is slender past λlim = 25/√ν (§4.1.2.3.9.2)."""

import math

import pytest
from pytest import approx

from ossatura import calculate
from ossatura.model.frame import FREE
from ossatura.model.loads import NodeLoad
from ossatura.model.sections import Circle
from support.frames import PINNED, beam_line, rectangle

SLENDERNESS = 7.5 / (0.25 / math.sqrt(12))
LIMIT = (25 / SLENDERNESS) ** 2 * 0.25**2 * 0.85 * 25e3 / 1.5 / 1.5
"""The G2 load that brings a 25x25 strut of 7.5 m to λlim."""


def strut(force, pieces=1, section=None):
    load = NodeLoad(case="G2", node=f"N{pieces}", force=(-force, 0.0, 0.0))
    supports, sections = [PINNED, *[FREE] * (pieces - 1), "011100"], {"S": section or rectangle(0.25, 0.25)}
    return calculate(beam_line([7.5 / pieces] * pieces, supports, sections=sections, loads=[load]))


@pytest.mark.parametrize("pieces", [1, 3])
def test_a_slender_strut_is_not_verified_as_a_beam(pieces):
    calculation = strut(1.02 * LIMIT, pieces)
    checks = calculation.checks.by_rule("beam.slenderness")
    assert [(check.status, check.demand) for check in checks] == [("not_checked", approx(SLENDERNESS))] * pieces
    assert not calculation.verified and "as a column" in checks[0].explanation()


@pytest.mark.parametrize("force", [0.98 * LIMIT, -10 * LIMIT])
def test_a_small_compression_or_a_pull_asks_nothing(force):
    assert not strut(force).checks.by_rule("beam.slenderness")


def test_bare_nodes_do_not_shorten_a_round_strut():
    checks = strut(100.0, 3, Circle(diameter=0.25, concrete="cls")).checks.by_rule("beam.slenderness")
    assert [check.demand for check in checks] == approx([7.5 / (0.25 / 4)] * 3, rel=0.01)
