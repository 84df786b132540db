"""What the model leaves to the designer, for the report."""

from collections.abc import Iterator

import numpy as np

from ossatura.analysis.behaviour import behaviour, seismic_of
from ossatura.analysis.site import hazards
from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.design.storeys.outlines import diaphragm_thicknesses
from ossatura.model.box import Box
from ossatura.model.placement import place
from ossatura.model.project import Project
from ossatura.model.sections import CSection
from ossatura.model.seismic import Seismic
from ossatura.model.strips import strips
from ossatura.ntc.wind import TALLEST_RIGID_BUILDING


def left_to_designer(project: Project) -> list[str]:
    """Sentences in the current language, only those that bear on this project."""
    if project.box:
        return list(_box(project.box))
    shaken = None if project.only_strips else project.seismic
    seismic = _seismic(project, shaken) if shaken else [tr("The earthquake, which is not applied.")]
    return [
        *_slabs(project),
        tr("Concentrated and horizontal imposed loads (Tab. 3.1.II), and loads during construction."),
        tr("Fire, explosions, impacts and robustness (§3.6, §2.2.5), and the equilibrium as a rigid body (EQU)."),
        *_climate(project),
        *([] if project.only_strips else _model(project)),
        *seismic,
    ]


def _box(box: Box) -> Iterator[str]:
    yield tr("Temperature, shrinkage, fatigue, impacts and the centrifugal force of traffic (§5.1.3, §5.1.4).")
    yield tr("Kerbs, parapets and barriers; the compaction of the fill, and the stages of construction.")
    yield tr("A road that crosses the box askew, special vehicles, and traffic or water inside it.")
    if box.kh:
        yield tr("The earthquake along the box, and the hydrodynamic pressure of water.")
    else:
        yield tr("The earthquake, which is not applied.")


def _model(project: Project) -> Iterator[str]:
    yield tr("Permanent loads span by span: a counterweight needs a load case of its own (§2.6.1).")
    yield tr("The lean of the whole building as a geometric imperfection (§4.1.2.3.9.2).")
    if project.settings.p_delta:
        yield tr("Creep in the P-Δ analysis, which uses the cracked stiffness of the settings, not that of [4.1.44].")
    sections = (project.sections[column.section] for column in project.columns.values())
    if any(isinstance(section, CSection) for section in sections):
        yield tr("Warping, and the offset of the shear centre, of a core drawn as one C section.")


def _slabs(project: Project) -> Iterator[str]:
    if not (project.joists or project.stairs):
        yield tr("The design of floors, stairs and balconies: the model takes only their loads.")
        return
    covered = {ref for strip in strips(project).values() for ref in strip.covers}
    if any(Ref(table, name) not in covered for table in ("floors", "balconies") for name in getattr(project, table)):
        yield tr("The floors and balconies that no joist crosses: the model takes only their loads.")
    if project.stairs:
        yield tr("Stairs take gravity only: their joints, or the sliding of one end, must keep them from bracing.")


def _climate(project: Project) -> Iterator[str]:
    categories = {case.category for case in project.load_cases.values()}
    if project.snow:
        yield tr("Snow drifted against walls, in valleys and on lower roofs (C3.4.3).")
    elif "snow" not in categories:
        yield tr("Snow, which is not applied.")
    if project.wind:
        yield tr("Wind on canopies and open buildings, local pressures, friction, torsion and vortex shedding.")
        yield tr("Wind on balconies, and the bending of columns and walls under it between one floor and the next.")
        elevations = [level.z for level in project.levels.values()]
        if (
            project.wind.dynamic == 1
            and max(elevations, default=0) - min(elevations, default=0) > TALLEST_RIGID_BUILDING
        ):
            yield tr("The dynamic factor cd of the wind, which above 80 m cannot be taken as 1 (§3.3.9).")
    elif "wind" not in categories:
        yield tr("Wind, which is not applied.")
    if "thermal" not in categories:
        yield tr("Temperature and shrinkage, which are not applied.")


def _seismic(project: Project, seismic: Seismic) -> Iterator[str]:
    yield tr("The judgement of regularity, and the effect of the infill on the response (§7.2.1, §7.2.3).")
    yield from _diaphragms(project, seismic)
    if any(level.rigid for level in project.levels.values()):
        yield tr("That the rigid floors have a topping of at least 40 mm, and no openings that weaken them (§7.2.6).")
    if project.floors and seismic.ductility != "ND" and not project.beam_detailing.slab_steel:
        yield tr("The bars of solid slabs in the strength of the beams: none was given (§7.4.4.1.1).")
    declared = {seismic.system_x, seismic.system_y} & {"pendulum", "framed_pendulum"}
    if behaviour(project, "X").layout.storeys == 1 and not declared:
        yield tr("Whether this building of one storey is an inverted pendulum (§7.4.3.1).")
    if seismic.use_class != "I":
        used = {panel.type: project.infill_types[panel.type].held_by for panel in project.infills.values()}
        if meshed := [name for name, held_by in used.items() if held_by == "mesh"]:
            yield tr("The mesh or bed-joint bars that hold the infill {names} (C7.3.6.2).", names=", ".join(meshed))
        yield tr("Partitions, parapets, infill that is not in the model, and services (§7.2.3, §7.2.4).")
    yield from taken_on_trust(project)
    if seismic.gap is None:
        yield tr("The gap to any adjoining building: see the table of displacements (§7.2.1).")


def has_secondary(project: Project) -> bool:
    """Whether some member or shell is not counted on in an earthquake (§7.2.3)."""
    members, shells = place(project).entities, project.shells.values()
    return any(member.secondary for member in members) or any(shell.role == "secondary" for shell in shells)


def taken_on_trust(project: Project) -> Iterator[str]:
    """What the seismic demand rests on and the program cannot measure. Every calculation warns of these."""
    placement, seismic = place(project), seismic_of(project)
    systems = {seismic.system_x, seismic.system_y}
    if seismic.regular_in_height:
        yield tr(
            "That capacity over demand at SLV changes by at most {share:.0%} from one storey to the next (§7.2.1).",
            share=project.edition.largest_strength_change,
        )
    if seismic.infill == "undamaged" and seismic.infill_drift is None:
        yield tr("That the infill takes a drift of 1 % undamaged: its own design drift was not given (§7.3.6.1).")
    if min(project.settings.beam_stiffness, project.settings.column_stiffness) == 1:
        yield tr("The effect of cracking on the displacements: the sections were taken as whole (§7.2.6).")
    if "coupled_walls" in systems:
        yield tr("That the axial forces of the coupled walls take at least 20 % of the base moment (§7.4.3.2).")
    used = dict.fromkeys(panel.type for panel in project.infills.values() if seismic.use_class != "I")
    if unchecked := [name for name in used if project.infill_types[name].held_by in (None, "designer")]:
        yield tr("The check against expulsion of the infill {names} (§7.3.6.2).", names=", ".join(unchecked))
    if "framed_pendulum" in systems:
        yield tr("That the column heads are tied both ways, and N is within 30 % of the resistance (§7.4.3.1).")
    if has_secondary(project):
        yield tr("That the secondary members have under 15 % of the strength, and hide no irregularity (§7.2.3).")
    sloping = ~placement.is_column & (np.abs(placement.axes[:, 0, 2]) > 0.05)
    if sloping.any() and not seismic.vertical and hazards(project)["SLV"].ag >= project.edition.vertical_least_ag:
        yield tr("Whether the sloping beams thrust, which would call for the vertical component (§7.2.2).")


def _diaphragms(project: Project, seismic: Seismic) -> Iterator[str]:
    checked = diaphragm_thicknesses(project)
    if checked:
        yield tr(
            "The floors were checked as diaphragms with a topping of {topping:.0f} mm, "
            "a mesh of {mesh:.0f} mm²/m each way and {chord:.0f} mm² of chord bars. "
            "These, their anchorage, openings and ties to walls are to be detailed.",
            topping=1000 * seismic.topping,
            mesh=seismic.topping_mesh,
            chord=seismic.chord_steel,
        )
    if others := [level for level in project.levels_upward()[1:] if level not in checked]:
        yield tr("The diaphragm action of the floors of levels {names} (§7.4.4.4.1).", names=", ".join(others))
