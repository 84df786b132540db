"""Combinations and envelopes of the forces at some places: the stations, or cuts through several members."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ossatura.analysis.results import MY, MZ, Actions, Combination, Envelope, LimitState, LoadVector, N, SeismicForces
from ossatura.base.arrays import Floats, Ints, floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.model.seismic import SeismicState
from ossatura.ntc.seismic import LIMIT_STATES, OTHER_COMPONENT_SHARE

SIGNS = tuple(itertools.product((1, -1), repeat=3))
"""Of N, My and Mz, in the order of the seismic actions."""

VALUES_AT_ONCE = 2_000_000


class QuakeForces(NamedTuple):
    """With the factors of design. The first axis is the component: X, Y and perhaps Z."""

    shaking: Floats  # unsigned
    sway: Floats
    torsion: Floats  # X and Y only, signed
    to_non_dissipative: float


@dataclass(frozen=True, eq=False)
class Demands:
    """`service` and `ultimate` are (vectors, places, 6). They differ only by the P-Δ effect."""

    combinations: tuple[Combination, ...]
    vectors: Mapping[LoadVector, int]
    service: Floats
    ultimate: Floats
    quakes: Mapping[SeismicState, Callable[[], QuakeForces]]
    _quake_forces: dict[SeismicState, QuakeForces] = field(default_factory=dict)
    _envelopes: dict[LimitState, Envelope] = field(default_factory=dict)
    _seismic: dict[SeismicState, SeismicForces] = field(default_factory=dict)

    def factors(self, combination: Combination) -> Floats:
        row = np.zeros(len(self.vectors))
        row[[self.vectors[vector] for vector in combination.factors]] = list(combination.factors.values())
        return row

    def combined(self, combination: Combination) -> Floats:
        forces = np.tensordot(self.factors(combination), self._static(combination.limit_state), axes=1)
        if combination.limit_state in LIMIT_STATES:
            quake = self.quake_forces(combination.limit_state)
            forces += np.tensordot(combination.shaking[: len(quake.sway)], signed(quake.shaking, quake.sway), axes=1)
            forces += np.tensordot(combination.torsion, quake.torsion, axes=1)
        return forces

    def each_static(self, limit_state: LimitState) -> Iterator[tuple[str, Floats]]:
        """Every combination of a state with no earthquake, by name."""
        (names, factors), forces = self._table(limit_state), self._static(limit_state)
        step = max(VALUES_AT_ONCE // max(forces[0].size, 1), 1)
        for first in range(0, len(names), step):
            part = slice(first, first + step)
            yield from zip(names[part], np.tensordot(factors[part], forces, axes=1), strict=True)

    def actions(self, limit_state: LimitState, places: Ints) -> Actions:
        if limit_state not in LIMIT_STATES:
            names, factors = self._table(limit_state)
            return Actions(names, np.tensordot(factors, self._static(limit_state)[:, places], axes=1))
        seismic = self.seismic(limit_state)
        gravity = seismic.gravity[places]
        signs = np.repeat(np.where(gravity < 0, -1.0, 1.0)[None], len(SIGNS), axis=0)
        signs[..., [N, MY, MZ]] = floats(SIGNS).reshape(len(SIGNS), *[1] * (gravity.ndim - 1), 3)
        forces = gravity + seismic.magnitudes[:, None, places] * signs
        marks = [
            "".join(f" {'+' if s > 0 else '−'}{n}" for s, n in zip(row, ("N", "My", "Mz"), strict=True))
            for row in SIGNS
        ]
        names = tuple(name + mark for name in seismic.names for mark in marks)
        return Actions(names, forces.reshape(len(names), *gravity.shape))

    def envelope(self, limit_state: LimitState) -> Envelope:
        if limit_state not in self._envelopes:
            if limit_state in LIMIT_STATES:
                seismic = self.seismic(limit_state)
                size, by = seismic.magnitudes.max(axis=0), seismic.magnitudes.argmax(axis=0)
                found = Envelope(seismic.names, seismic.gravity - size, seismic.gravity + size, by, by)
            else:
                found = self._static_envelope(limit_state)
            self._envelopes[limit_state] = found
        return self._envelopes[limit_state]

    def seismic(self, limit_state: SeismicState = "SLV") -> SeismicForces:
        if limit_state not in self._seismic:
            quake = self.quake_forces(limit_state)
            each = quake.shaking.copy()
            each[:2] += np.abs(quake.torsion)
            shares = np.where(np.eye(len(each)) > 0, 1, OTHER_COMPONENT_SHARE)
            axes = "XYZ"[: len(each)]
            names = tuple(f"{limit_state} {main}" + "".join(f"+0.3{a}" for a in axes if a != main) for main in axes)
            gravity = np.tensordot(self._table(limit_state)[1][0], self.service, axes=1)
            magnitudes = np.tensordot(shares, each, axes=1)
            self._seismic[limit_state] = SeismicForces(
                names, gravity, magnitudes, quake.sway[:2], quake.to_non_dissipative
            )
        return self._seismic[limit_state]

    def quake_forces(self, state: SeismicState) -> QuakeForces:
        if state not in self.quakes:
            raise OssaturaError(tr("The earthquake was not analysed at {state}.", state=state))
        if state not in self._quake_forces:
            self._quake_forces[state] = self.quakes[state]()
        return self._quake_forces[state]

    def _static(self, limit_state: LimitState) -> Floats:
        return self.ultimate if limit_state == "ULS" else self.service

    def _table(self, limit_state: LimitState) -> tuple[tuple[str, ...], Floats]:
        these = [combination for combination in self.combinations if combination.limit_state == limit_state]
        if not these:
            raise OssaturaError(tr("There is no combination for {state}. Add a load case.", state=limit_state))
        return tuple(combination.name for combination in these), floats([self.factors(c) for c in these])

    def _static_envelope(self, limit_state: LimitState) -> Envelope:
        (names, factors), forces = self._table(limit_state), self._static(limit_state)
        flat, shape = forces.reshape(len(forces), forces[0].size), forces.shape[1:]
        bounds, by = np.empty((2, flat.shape[1])), np.empty((2, flat.shape[1]), dtype=np.intp)
        step = VALUES_AT_ONCE // len(names)
        for first in range(0, flat.shape[1], step):
            part = slice(first, first + step)
            values = flat[:, part].T @ factors.T
            by[:, part] = values.argmin(axis=1), values.argmax(axis=1)
            bounds[:, part] = values[np.arange(len(values)), by[:, part]]
        return Envelope(names, *bounds.reshape(2, *shape), *by.reshape(2, *shape))


def signed(sizes: Floats, senses: Floats) -> Floats:
    return np.where(senses < 0, -sizes, sizes)
