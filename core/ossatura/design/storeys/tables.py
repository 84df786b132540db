"""The storey results as tables of text, the same for the window and the report. In the current language."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ossatura.analysis.results import Modes, Results, Storeys
from ossatura.analysis.storeys import own_direction
from ossatura.analysis.structural_type import free_stiffness, torsional_ratios
from ossatura.base.arrays import Floats
from ossatura.base.i18n import tr, with_local_decimals
from ossatura.base.units import CM_PER_M
from ossatura.design.storeys.regularity import criteria
from ossatura.design.storeys.sway import drifts, gaps
from ossatura.ntc.seismic import THETA_LINEAR, second_order_factor


class Table(NamedTuple):
    """The first cell of a row names it. `beyond` holds the (row, column) of the values past their limit."""

    key: str
    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""
    beyond: frozenset[tuple[int, int]] = frozenset()


class _Column(NamedTuple):
    header: str
    values: Floats
    digits: int
    least: float = -np.inf
    most: float = np.inf


Units = Callable[[str], tuple[str, int]]
"""From a unit of the file to the one that is shown, and the power of ten that takes a value there."""


def storey_tables(results: Results, units: Units | None = None) -> list[Table]:
    """Those that the analysis has the numbers for. Levels run from the top down."""
    return [_in_units(table, units) if units else table for table in _tables(results)]


def _in_units(table: Table, units: Units) -> Table:
    """The decimal point moves, so that the digits shown are the same in every system."""
    headers, rows = list(table.headers), [list(row) for row in table.rows]
    for column, header in enumerate(table.headers):
        if found := re.fullmatch(r"(.*) \((m|kN)\)", header):
            label, power = units(found[2])
            headers[column] = f"{found[1]} ({label})"
            for row in rows:
                if row[column] != "–":
                    row[column] = with_local_decimals(f"{Decimal(row[column].replace(',', '.')).scaleb(power):f}")
    return table._replace(headers=tuple(headers), rows=tuple(map(tuple, rows)))


def _tables(results: Results) -> list[Table]:
    storeys = results.storeys
    tables = [_modes(results.modes)] if results.modes and len(results.modes.periods) else []
    if storeys is None or not storeys.levels:
        return tables
    tables = [_masses(storeys), *tables, _stiffness(results, storeys)]
    if "SLV" in storeys.shaking:
        tables += [_shears(storeys), *_drifts(results, storeys), _theta(storeys), _gaps(results, storeys)]
        tables.append(_regularity(results, storeys))
    return tables


def _table(key: str, title: str, first: str, names: Sequence[str], columns: Sequence[_Column], note: str) -> Table:
    def cell(column: _Column, row: int) -> str:
        value = column.values[row]
        return with_local_decimals(f"{value:z.{column.digits}f}") if np.isfinite(value) else "–"

    rows = tuple((name, *(cell(column, row) for column in columns)) for row, name in enumerate(names))
    beyond = frozenset(
        (int(row), number)
        for number, column in enumerate(columns, 1)
        for row in np.flatnonzero((column.values < column.least - 1e-6) | (column.values > column.most + 1e-9))
    )
    return Table(key, title, (first, *(column.header for column in columns)), rows, note, beyond)


def _by_level(key: str, title: str, storeys: Storeys, columns: Sequence[_Column], note: str = "") -> Table:
    downward = [column._replace(values=column.values[::-1]) for column in columns]
    return _table(key, title, tr("Level"), storeys.levels[::-1], downward, note)


def _pair(header: str, values: Floats, digits: int, most: float = np.inf) -> list[_Column]:
    """`header` has a {} for the axis."""
    return [_Column(header.replace("{}", name), values[:, axis], digits, most=most) for axis, name in enumerate("xy")]


def _masses(storeys: Storeys) -> Table:
    columns = [
        _Column("z (m)", storeys.z, 2),
        _Column("M (t)", storeys.masses, 1),
        _Column("Ip (t·m²)", storeys.polar_masses, 0),
        *_pair("{}G (m)", storeys.mass_centres, 2),
        *_pair("{}R (m)", storeys.stiffness_centres, 2),
    ]
    note = tr(
        "G is the centre of mass, R the centre of stiffness. Total mass: {mass:.1f} t.", mass=storeys.masses.sum()
    )
    return _by_level("masses", tr("Masses and centres"), storeys, columns, note)


def _modes(modes: Modes) -> Table:
    shares = 100 * modes.mass_shares
    axes = "xyz" if shares[:, 2].sum() > 0.05 else "xy"
    columns = [
        _Column("T (s)", modes.periods, 3),
        *(_Column(f"M{name} (%)", shares[:, axis], 1) for axis, name in enumerate(axes)),
        *(_Column(f"ΣM{name} (%)", shares[:, axis].cumsum(), 1) for axis, name in enumerate(axes)),
    ]
    numbers = [str(number + 1) for number in range(len(modes.periods))]
    note = tr("The modes must move at least 85 % of the mass (§7.3.3.1).")
    return _table("modes", tr("Modes and participating masses"), tr("Mode"), numbers, columns, note)


def _stiffness(results: Results, storeys: Storeys) -> Table:
    least = results.project.edition.least_torsional_ratio
    columns = [
        *_pair("K{} (kN/mm)", free_stiffness(storeys) / 1000, 1),
        _Column("Kθ (MNm/rad)", free_stiffness(storeys)[:, 2] / 1000, 0),
        _Column("r²/ls²", torsional_ratios(results.project, storeys), 2, least=least),
        *_pair(tr("Walls") + " {} (%)", 100 * storeys.wall_shares, 0),
    ]
    note = tr(
        "The structure is torsionally flexible unless r²/ls² ≥ {least:.2g} at every floor (§7.4.3.1).", least=least
    )
    return _by_level("stiffness", tr("Stiffness and torsion"), storeys, columns, note)


def _shears(storeys: Storeys) -> Table:
    shaking = storeys.shaking["SLV"]
    columns = [
        *_pair("F{} (kN)", own_direction(shaking.floor_forces), 1),
        *_pair("V{} (kN)", own_direction(shaking.shears), 1),
    ]
    note = tr("At SLV, each direction alone. With modes, the shears are not the sums of the forces.")
    return _by_level("shears", tr("Storey forces and shears"), storeys, columns, note)


def _drifts(results: Results, storeys: Storeys) -> list[Table]:
    found = drifts(results, storeys)
    if found is None:
        return []
    columns = [
        *_pair("q·dr,{} (mm)", 1000 * found.drifts, 1),
        *_pair("q·dr,{}/h (‰)", 1000 * found.ratios, 2, most=1000 * found.limit),
    ]
    note = tr(
        "At {state}, at the worst column. Limit: {limit:.2f} ‰ (§7.3.6.1).", state=found.state, limit=1000 * found.limit
    )
    return [_by_level("drifts", tr("Storey drift"), storeys, columns, note)]


def _theta(storeys: Storeys) -> Table:
    columns = [
        _Column("P (kN)", storeys.gravity, 0),
        *_pair("θ{}", storeys.theta, 3, most=THETA_LINEAR),
        *_pair("1/(1 − θ{})", second_order_factor(storeys.theta), 3),
    ]
    note = tr("Neglected under 0.1, allowed for by 1/(1 − θ) up to 0.2 (§7.3.1).")
    return _by_level("theta", tr("Second-order index θ"), storeys, columns, note)


def _gaps(results: Results, storeys: Storeys) -> Table:
    found = gaps(results, storeys)
    columns = [
        *_pair("dE,{} (cm)", CM_PER_M * found.own, 1),
        _Column(tr("Neighbour") + " (cm)", CM_PER_M * found.neighbour, 1),
        _Column(tr("Least gap") + " (cm)", CM_PER_M * found.least, 1),
        *_pair(tr("Gap") + " {} (cm)", CM_PER_M * found.needed, 1),
    ]
    note = tr("SLV displacements times μd. That of the neighbour is the estimate of §7.2.1.")
    return _by_level("gaps", tr("Displacements and gap"), storeys, columns, note)


def _regularity(results: Results, storeys: Storeys) -> Table:
    found = criteria(results, storeys)
    kinds = {"plan": tr("in plan"), "height": tr("in height")}
    rows = tuple(
        (tr(c.label), kinds[c.kind], c.level, c.shown(c.value), c.shown(c.limit), tr("met") if c.met else tr("not met"))
        for c in found
    )
    return Table(
        "regularity",
        tr("Regularity"),
        (tr("Criterion"), tr("Regularity"), tr("Level"), tr("Value"), tr("Limit"), tr("Outcome")),
        rows,
        tr("Not measured: overstrength from storey to storey, and whether every system reaches the top (§7.2.1)."),
        frozenset((row, column) for row, criterion in enumerate(found) if not criterion.met for column in (3, 5)),
    )
