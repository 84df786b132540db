"""How long the bars of a travata take to develop their strength."""

import math
from functools import lru_cache
from typing import NamedTuple

from ossatura.base.units import MM_PER_M
from ossatura.design.context import Context, per_context
from ossatura.design.joints.concrete import FCTD, joint_concrete
from ossatura.ntc import anchorage, beams
from ossatura.rebar.beam_axis import Span
from ossatura.rebar.beam_cage import Face, Hook

LEAST_HOOKED = 10
"""Diameters of anchorage, hook included, under which a hooked bar counts for nothing (EN 1992-1-1 §8.4.4)."""


class Bond(NamedTuple):
    """The lengths that build fyd: along the beam in a span and in a support, and along a hook bent square.

    `least` is the shortest straight anchorage that counts. In a joint a bar must build `joint_factor` times fyd,
    starting `joint_loss` inside it.
    """

    in_span: float
    in_support: float
    in_hook: float
    least: float
    lap: float
    joint_factor: float
    joint_loss: float
    bend_loss: float  # by how much a square bend's centre line is shorter than its outer sides

    def hook_share(self, hook: Hook | None) -> float:
        """Of fyd. Steep legs are in good bond (EN 1992-1-1 §8.4.2); the rest is taken as in a span."""
        if hook is None:
            return 0.0
        leg, tail = (max(side - self.bend_loss * hook.angle / 90, 0.0) for side in (hook.length, hook.tail))
        return leg / (self.in_hook if hook.angle >= 45 else self.in_span) + tail / self.in_span


def bond_of(context: Context, span: Span, face: Face, diameter: int) -> Bond:
    profile, options = context.placement.profile(span.member), context.project.beam_detailing
    height = span.depth - span.cover if face == "top" else span.cover
    materials = profile.concrete.fctd, _support_strengths(context)[span.member], profile.steel.fyd, profile.steel.fyk
    return _bond(*materials, span.depth, height, diameter, options.poor_bond == "top", options.lap_factor)


@per_context
def _support_strengths(context: Context) -> list[float]:
    """For each member, fctd of the weaker of the joints at its ends."""
    return [*joint_concrete(context)[..., FCTD].min(axis=1).tolist()]


@lru_cache(maxsize=1024)
def _bond(
    fctd: float,
    support_fctd: float,
    fyd: float,
    fyk: float,
    depth: float,
    height: float,
    diameter: int,
    lenient: bool,
    lap_factor: float,
) -> Bond:
    low = bool(anchorage.has_good_bond(depth, height))
    places = (fctd, low and lenient), (support_fctd, low), (support_fctd, True)
    strengths = [anchorage.bond_strength(strength, diameter, good) for strength, good in places]
    in_span, in_support, in_hook = (float(anchorage.basic_length(diameter, fyd, fbd)) for fbd in strengths)
    least = float(anchorage.least_length(diameter))
    lap = float(anchorage.lap_length(diameter, fyd, strengths[0], lap_factor))
    factor, loss = beams.JOINT_STRESS * fyk / fyd, beams.JOINT_LOSS * diameter / MM_PER_M
    bar = diameter / MM_PER_M
    bend = bar + (2 - math.pi / 2) * (anchorage.mandrel_diameter(diameter) + bar) / 2
    return Bond(in_span, in_support, in_hook, least, lap, factor, loss, bend)
