"""Beams compressed enough to be slender (§4.1.2.3.9.2). Their design has no second-order moments: it is not checked."""

from collections.abc import Iterator

import numpy as np

from ossatura.analysis.results import N
from ossatura.base.arrays import Bools, Floats, Ints, floats
from ossatura.base.i18n import msg, tr
from ossatura.design.beams.demand import demand_of
from ossatura.design.beams.proportions import floor_edges
from ossatura.design.checks import CheckBatch, Rule, Step, compare
from ossatura.design.columns.lines import joint_nodes, on_shells, supported
from ossatura.design.columns.members import free_ends, members_of
from ossatura.design.context import Context
from ossatura.design.foundations.ties import components
from ossatura.design.roles import roles
from ossatura.model.footing_layout import foundation_beams
from ossatura.model.shell_layout import shell_layouts
from ossatura.ntc import columns

SLENDERNESS = Rule("beam.slenderness", "4.1.2.3.9.2", msg("Slenderness of a compressed beam"))


def check_struts(context: Context) -> Iterator[CheckBatch]:
    """A row only where λ > λlim. That limit has no bound as the force vanishes, so a trifling one gives none."""
    if not context.project.beams:
        return
    found, role, compression = members_of(context), np.array(roles(context)), _compression(context)
    lengths, split = _free_lengths(context, role == "travata")
    # A beam in biaxial bending has its own second-order moments, but only over its own length.
    beams = np.flatnonzero(((role == "travata") | ((role == "biaxial_beam") & split)) & ~_embedded(context))
    ratio = columns.axial_ratio(compression[beams], found.area[beams], found.fcd[beams])
    slenderness = (lengths[beams] / found.gyration[beams]).max(axis=1)
    limit = columns.slenderness_limit(ratio, context.project.edition)
    rows = np.flatnonzero(slenderness > limit)

    def explain(row: int) -> list[Step]:
        at, factor = rows[row], context.project.edition.slenderness_factor
        return [
            Step(tr("Greatest compression"), "NEd", result=f"{compression[beams[at]]:.1f} kN"),
            Step("λ", "l0/i", result=f"{slenderness[at]:.1f}"),
            Step("λlim", f"{factor:g}/√ν", f"{factor:g}/√{ratio[at]:.3f}", f"{limit[at]:.1f}"),
        ]

    def cure(row: int) -> str:
        return tr(
            "This beam is a slender strut, and its second-order moments are not checked. "
            "Draw it as a column, brace it, or enlarge its section."
        )

    yield compare(
        SLENDERNESS, [context.refs[m] for m in beams[rows]], slenderness[rows], np.nan, explain=explain, cure=cure
    )


def _compression(context: Context) -> Floats:
    results = context.results
    least = results.envelope("ULS").low[:, N]
    if context.ductility:
        least = np.minimum(least, results.envelope("SLV").low[:, N])
    return floats(np.maximum(-np.minimum.reduceat(least, results.stations.first[:-1]), 0.0))


def _embedded(context: Context) -> Bools:
    """The ground, or the slab that it is cast in, holds such a beam all along."""
    held = foundation_beams(context.project).copy()
    for layout in shell_layouts(context.project).values() if context.project.shells else ():
        held[list(layout.members)] = True
    return held


def _runs(context: Context) -> Ints:
    """A label for each member, shared by the beams that follow one another through nodes where nothing else is."""
    placement, nodes = context.placement, joint_nodes(context)
    count = len(placement.node_names)
    bare = (np.bincount(nodes.ravel(), minlength=count) == 2) & ~supported(context) & ~on_shells(context)
    bare[nodes[placement.is_column]] = False
    member, end = np.nonzero(bare[nodes])
    return components(len(nodes) + count, np.c_[member, len(nodes) + nodes[member, end]])[: len(nodes)]


def _free_lengths(context: Context, travata: Bools) -> tuple[Floats, Bools]:
    """l0 for sway along local y and z, twice the length for a cantilever; and whether bare nodes split the beam."""
    placement, runs = context.placement, _runs(context)
    whole = np.bincount(runs, placement.clear_length) * (1 + (np.bincount(runs, free_ends(context).any(axis=1)) > 0))
    lengths = np.repeat(whole[runs, None], 2, axis=1)
    if travata.any():
        # A beam that it only carries holds a travata sideways, and not upright.
        demand = demand_of(context)
        (start, end), free = demand.stretches
        members, carries = demand.spans.member, end - start > demand.spans.end - demand.spans.start + 1e-6
        lengths[members, 1] = np.maximum(lengths[members, 1], (end - start) * (1 + free) * (carries | free))
        edges, ends = floor_edges(context), (placement.entities[member] for member in members.tolist())
        lengths[members, 0] *= [frozenset((beam.start, beam.end)) not in edges for beam in ends]
    return lengths * context.project.column_detailing.effective_length, np.bincount(runs)[runs] > 1
