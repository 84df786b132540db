"""The concrete and the steel that a structure in a seismic zone may use (§7.4.2), for every kind of member.

An entity has one steel for all its bars, so B450A, which is allowed only for meshes and some stirrups, always fails.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch, Rule, Step, compare
from ossatura.design.context import Context
from ossatura.model.materials import concrete_named, steel_named
from ossatura.model.project import Project
from ossatura.ntc.columns import LEAST_SEISMIC_FCK

CONCRETE_CLASS = Rule("member.concrete_class", "7.4.2", msg("Least class of concrete"), "MPa", "detailing")
STEEL_CLASS = Rule("member.steel_class", "7.4.2", msg("Ductility class of the steel"), "", "detailing")

_CAST = ("shells", "joists", "stairs", "footings", "rafts")


def check_materials(context: Context) -> Iterator[CheckBatch]:
    project = context.project
    if not project.shaken:
        return

    @cache
    def grade(concrete: str, steel: str | None) -> tuple[float, bool]:
        brittle = steel is not None and steel_named(steel, project.steels).ductility != "C"
        return concrete_named(concrete, project.concretes).fck, brittle

    found: dict[Ref, tuple[float, bool]] = {}
    for ref, concrete, steel in _materials(project):
        own = grade(concrete, steel)
        found[ref] = (min(own[0], found[ref][0]), own[1] or found[ref][1]) if ref in found else own
    refs, (fck, brittle) = list(found), np.array(list(found.values())).reshape(-1, 2).T
    yield compare(
        CONCRETE_CLASS,
        refs,
        LEAST_SEISMIC_FCK,
        fck,
        explain=lambda row: [Step("C20/25", "fck", result=f"{fck[row]:g} MPa")],
        cure=lambda row: tr("Use concrete of class C20/25 or higher."),
    )
    yield compare(
        STEEL_CLASS,
        refs,
        brittle,
        0,
        explain=lambda row: [Step(tr("The bars must be of B450C"), result="B450A" if brittle[row] else "B450C")],
        cure=lambda row: tr("Use B450C steel for the bars."),
    )


def _materials(project: Project) -> Iterator[tuple[Ref, str, str | None]]:
    """A cap comes twice, for itself and for its piles. A micropile has a tube, and no bars."""
    for table in ("columns", "beams"):
        for name, member in getattr(project, table).items():
            section = project.sections[member.section]
            yield Ref(table, name), section.concrete, section.steel
    for table in (*_CAST, "pile_caps"):
        yield from ((Ref(table, name), each.concrete, each.steel) for name, each in getattr(project, table).items())
    for table in ("piles", "pile_caps"):
        for name, each in getattr(project, table).items():
            kind = project.pile_types[each.type]
            yield Ref(table, name), kind.concrete, None if kind.tube else kind.steel
