"""The methods of seismic analysis: the shapes that the ground excites, and how much of each a spectrum calls for."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ossatura.analysis.behaviour import seismic_of
from ossatura.analysis.results import Modes
from ossatura.analysis.shaking import Shaking
from ossatura.analysis.site import SEISMIC, elastic_spectrum
from ossatura.analysis.statics import Shapes, Statics
from ossatura.analysis.storeys import Stack
from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress
from ossatura.base.units import GRAVITY
from ossatura.fem.modes import correlation, natural_modes
from ossatura.model.project import Project
from ossatura.ntc import seismic as rules
from ossatura.ntc.spectra import LONGEST_PERIOD, Spectrum

MOVED_MASS = 0.95
TALLEST_FOR_ESTIMATE = 40.0
"""T1 = 2·√d holds up to this height (§7.3.3.2)."""


@dataclass(frozen=True, eq=False)
class Excitation:
    """`drive` (shapes, 3) is how much of each shape a spectral acceleration of 1 g along each axis calls for."""

    shapes: Shapes
    inertia: Floats  # (shapes, all nodes, 6): the loads that hold each shape
    periods: Floats
    drive: Floats
    shares: Floats  # (shapes, 3): of the mass
    correlation: Floats
    modes: Modes | None
    floors: int | None = None  # for the λ of static forces

    def dominant(self, axis: int) -> int:
        return int(self.shares[:, axis].argmax()) if len(self.periods) else 0

    def fundamental_period(self, axis: int) -> float:
        """Zero in a direction in which the structure cannot move."""
        return float(self.periods[self.dominant(axis)]) if self.shares[:, axis].max(initial=0) > 1e-9 else 0.0

    def shaking(self, axis: int, spectrum: Spectrum) -> Shaking:
        amplitudes = self.drive[:, axis] * spectrum(self.periods)
        if self.floors is not None:
            amplitudes *= rules.static_correction(self.fundamental_period(axis), spectrum.TC, self.floors)
        return Shaking(self.shapes, amplitudes, self.correlation, self.dominant(axis))


def modal(statics: Statics, masses: Floats, progress: Progress) -> Excitation:
    """Shares are of the whole mass, that on restrained nodes included."""
    statics.structure.require_attached(masses[None])
    phase = tr("Modes of vibration")
    solutions = itertools.count()
    found = natural_modes(statics.solver, masses, MOVED_MASS, lambda: progress(1 - 0.99 ** next(solutions), phase))
    shapes, total = statics.deform(found.inertia), masses[:, :3].sum(axis=0)
    shares = found.participation**2 / np.where(total > 0, total, 1)
    periods, own = found.periods[: found.count], len(statics.structure.placement.node_names)
    unit_shapes = shapes.displacements[: found.count] * (2 * np.pi / periods[:, None, None]) ** 2
    held = np.maximum((total > 0) - shares.sum(axis=0), 0).round(9)
    modes = Modes(periods, shares[: found.count], unit_shapes[:, :own], float(total.max()), held, unit_shapes)
    drive = GRAVITY * found.participation
    damping = seismic_of(statics.structure.project).damping / 100
    return Excitation(shapes, found.inertia, found.periods, drive, shares, correlation(found.periods, damping), modes)


def static(statics: Statics, stack: Stack) -> Excitation:
    """Forces in proportion to z·W on every mass (§7.3.3.2)."""
    masses = stack.masses.sideways(statics.structure.node_count)
    statics.structure.require_attached(masses[None])
    weights, along = GRAVITY * masses[:, 0], np.eye(2, 6)[:, None, :]
    heights = np.maximum(statics.structure.constraints.points[:, 2] - stack.z[0], 0)
    inertia = along * rules.static_forces(1.0, weights, heights)[:, None]
    sway = statics.solver.displacements(along * weights[:, None])
    if stack.z[-1] - stack.z[0] <= TALLEST_FOR_ESTIMATE:
        farthest = np.abs(stack.masses.motions_of(sway)).max(axis=1)
        periods = floats([rules.estimated_period(farthest[axis, axis]) for axis in (0, 1)])
    else:
        work = np.maximum((sway * along * weights[:, None]).sum(axis=(1, 2)), 1e-300)
        periods = 2 * np.pi * np.sqrt((masses * sway**2).sum(axis=(1, 2)) / work)
    excitation = Excitation(statics.deform(inertia), inertia, periods, np.eye(2, 3), np.eye(2, 3), np.eye(2), None)
    return replace(excitation, floors=len(stack.z) - 1)


def require_applicable(project: Project, periods: tuple[float, float]) -> None:
    method, spectrum = seismic_of(project).method, elastic_spectrum(project, "SLV")
    limit = rules.static_period_limit(spectrum.TC, spectrum.TD)
    if method == "static" and max(periods) > limit:
        message = tr(
            "The static method needs T1 ≤ {limit:.2f} s (§7.3.3.2), but it is {period:.2f} s. Use the modal method.",
            limit=limit,
            period=max(periods),
        )
        raise OssaturaError(message, [SEISMIC])
    if method == "low_seismicity" and spectrum.ag * spectrum.S > rules.LOW_SEISMICITY_LIMIT + 1e-9:
        message = tr(
            "The low-seismicity method needs ag·S ≤ 0.075 g (§7.0), but it is {shaking:.3f} g. Use the modal method.",
            shaking=spectrum.ag * spectrum.S,
        )
        raise OssaturaError(message, [SEISMIC])


def method_warnings(project: Project, stack: Stack, periods: tuple[float, float]) -> Iterator[str]:
    seismic, levels = seismic_of(project), stack.masses.levels[1:]
    if seismic.method == "static" and not seismic.regular_in_height:
        yield tr(
            "The static method is only for buildings regular in height (§7.3.3.2), and this one is not declared so."
        )
    if (
        seismic.method == "low_seismicity"
        and len(levels) > 2
        and not all(project.levels[name].rigid for name in levels)
    ):
        yield tr("Above two storeys the low-seismicity method needs rigid floors (§7.0), and not all of these are.")
    if max(periods) > LONGEST_PERIOD:
        yield tr("T1 is {period:.2f} s: the spectra hold only up to 4 s (§3.2.3.2).", period=max(periods))
