"""The analysis model as an OpenSeesPy script: a fixed program, and tables of literals that hold all the user's text."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from ossatura.analysis.analyse import case_loads
from ossatura.analysis.applied import Applied
from ossatura.analysis.climate import with_climate
from ossatura.analysis.masses import Masses
from ossatura.analysis.site import analysed_states, design_spectrum
from ossatura.analysis.structure import Structure, membrane_floors, structure_of
from ossatura.base.arrays import Bools, Floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.fem.modes import mass_root
from ossatura.model.placement import place
from ossatura.model.project import Project
from ossatura.model.validation import require_sound
from ossatura_resources import FOLDER

MARKER = "# The model\n"
NO_SHEAR_STRAIN = 1e8
"""A shear rigidity of this many times EI/L² stands for an infinite one."""


def opensees_script(project: Project) -> str:
    """It solves every load case to first order and, for the modal method, the horizontal earthquakes."""
    require_sound(project)
    project = with_climate(project)
    placement = place(project)
    applied, masses = case_loads(project, placement)
    structure = structure_of(project, placement, masses)
    for part in structure.parts[:1]:
        message = tr(
            "{name} cannot be exported to OpenSees. Export a copy of the project on restraints or springs.",
            name=part.name,
        )
        raise OssaturaError(message)
    structure.require_attached(structure.padded(applied.on_nodes))
    constraints = structure.constraints
    tables = {
        "NODES": _nodes(structure, masses),
        "MEMBERS": _members(structure),
        "DIAPHRAGMS": constraints.diaphragms,
        "LINKS": constraints.links,
        "MEMBRANES": _membranes(structure),
        **_loads(structure, applied),
    }
    values = {
        "TITLE": project.title,
        "CASES": list(project.load_cases),
        "SPECTRA": _spectra(project),
        "DAMPING": project.seismic.damping / 100 if project.seismic else 0.0,
        "MASSED_UNKNOWNS": mass_root(constraints, masses.sideways(structure.node_count)).shape[1],
    }
    lines = [f"{name} = {_literal(value)}" for name, value in values.items()]
    for name, rows in tables.items():
        lines += [f"{name} = [", *(f"    {_literal(row)}," for row in rows), "]"]
    program = (FOLDER / "templates" / "opensees.txt").read_text(encoding="utf-8")
    return program.replace(MARKER, MARKER + "\n".join(lines) + "\n", 1)


def _literal(value: object) -> str:
    return ascii(_plain(value))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def _digits(flags: Bools) -> str:
    return "".join("01"[flag] for flag in flags.tolist())


def _nodes(structure: Structure, masses: Masses) -> Iterator[dict[str, object]]:
    names, constraints = structure.placement.node_names, structure.constraints
    for node, (mass, polar) in enumerate(zip(masses.horizontal, masses.polar, strict=True)):
        yield {
            "name": names[node] if node < len(names) else None,
            "point": constraints.points[node],
            "held": _digits(constraints.restrained[node]),
            "springs": structure.springs[node],
            "mass": [mass, mass, 0.0, 0.0, 0.0, polar],
        }


def _members(structure: Structure) -> Iterator[dict[str, object]]:
    frames, placement = structure.frames, structure.placement
    for member, name in enumerate(placement.names):
        principal_z, rigidities = _principal(frames.compliance[member], float(frames.length[member]))
        yield {
            "name": name,
            "nodes": frames.nodes[member],
            "ends": placement.positions[frames.nodes[member]] + frames.arms[member],
            "axes": frames.axes[member],
            "principal_z": principal_z @ frames.axes[member, 1:],
            "rigidities": rigidities,
            "released": _digits(frames.released[member]),
        }


def _principal(compliance: Floats, length: float) -> tuple[Floats, list[float]]:
    """The principal z in the section's axes, and EA, GAy, GAz, GJ, EIy, EIz along the principal axes."""
    bending = compliance[4:, 4:]
    angle = np.arctan2(2 * bending[0, 1], bending[0, 0] - bending[1, 1]) / 2 if bending[0, 1] else 0.0
    axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    in_shear, in_bending = (np.diagonal(axes @ block @ axes.T) for block in (compliance[1:3, 1:3], bending))
    in_shear = np.maximum(in_shear, in_bending[::-1] * length**2 / NO_SHEAR_STRAIN)
    return axes[1], [1 / value for value in (compliance[0, 0], *in_shear, compliance[3, 3], *in_bending)]


def _membranes(structure: Structure) -> Iterator[list[object]]:
    """A convex quadrilateral is one element; any other floor is cut into triangles."""
    for nodes, modulus, poisson, thickness in membrane_floors(structure.project, structure.placement):
        corners = {tuple(structure.placement.positions[node, :2].tolist()): node for node in nodes}
        outline = shapely.Polygon(list(corners))
        pieces = [nodes]
        if len(nodes) != 4 or len(shapely.get_coordinates(outline.convex_hull)) != 5:
            triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(outline))
            pieces = [[corners[x, y] for x, y in shapely.get_coordinates(each)[:3].tolist()] for each in triangles]
        yield from ([piece, modulus, poisson, thickness] for piece in pieces)


def _loads(structure: Structure, applied: Applied) -> dict[str, list[list[object]]]:
    """Along members: local axes, and abscissae from the start of the deformable length."""
    cases, spans = list(structure.project.load_cases), applied.spans
    zone = structure.placement.zones[spans.element, 0]
    pieces = zip(spans.case, spans.element, spans.start - zone, spans.end - zone, spans.first, spans.last, strict=True)
    heat = [
        [cases[case], member, np.linalg.pinv(structure.frames.compliance[member]) @ applied.strains[case, member]]
        for case, member in np.argwhere(applied.strains.any(axis=2))
    ]
    loaded = np.argwhere(applied.on_nodes.any(axis=2))
    return {
        "NODE_LOADS": [[cases[case], node, applied.on_nodes[case, node]] for case, node in loaded],
        "SPAN_LOADS": [[cases[case], *piece] for case, *piece in pieces],
        "HEAT": heat,
    }


def _spectra(project: Project) -> dict[str, object]:
    """The axis, then Sd at T = 0 and on the plateau, TB, TC, TD and the least Sd."""
    found: dict[str, object] = {}
    for state in analysed_states(project) if project.seismic and project.seismic.method == "modal" else ():
        for axis, spectrum in enumerate((design_spectrum(project, state, "X"), design_spectrum(project, state, "Y"))):
            at_rest = spectrum.ag * spectrum.S
            shape = (at_rest, at_rest * spectrum.eta * spectrum.amplification, spectrum.TB, spectrum.TC, spectrum.TD)
            found[f"{state}_{'XY'[axis]}"] = [axis, [*shape, spectrum.least]]
    return found
