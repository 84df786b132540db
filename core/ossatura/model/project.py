"""The project: an immutable value that holds everything the engineer decides, and no result."""

from collections.abc import Mapping
from typing import Annotated

from ossatura.base.i18n import msg
from ossatura.model.box import Box
from ossatura.model.climate import Snow, Wind
from ossatura.model.detailing_beams import BeamDetailing
from ossatura.model.detailing_columns import ColumnDetailing
from ossatura.model.detailing_walls import WallDetailing
from ossatura.model.drawing_options import DrawingOptions
from ossatura.model.fields import About, Entity, Vector, WithTables
from ossatura.model.floors import Balcony, BalconyType, Floor, FloorType
from ossatura.model.footings import Footing, FoundationOptions
from ossatura.model.frame import Beam, Column, GridLine, Level, Node
from ossatura.model.infill import Infill, InfillType
from ossatura.model.joists import Joist, JoistLoad, JoistSpan
from ossatura.model.loads import Load, LoadCase, UserCombination
from ossatura.model.materials import ConcreteType, SteelType
from ossatura.model.piles import Pile, PileCap, PileType
from ossatura.model.pinned import PinnedBars
from ossatura.model.rafts import PlateDetailing, Raft, RaftZone
from ossatura.model.report_options import Prices, ReportOptions
from ossatura.model.sections import Section
from ossatura.model.seismic import Seismic, Site
from ossatura.model.shells import EarthPressure, Shell, ShellLoad, ShellOpening
from ossatura.model.sizing import SizingLimits
from ossatura.model.soil import Soil, SoilLayer
from ossatura.model.stairs import Stair
from ossatura.model.title_block import TitleBlock
from ossatura.model.underlay import Underlay
from ossatura.ntc.editions import EDITION_CHOICES, EDITIONS, Edition, Year


class Settings(Entity, frozen=True, kw_only=True):
    rigid_joints: Annotated[
        bool, About(msg("Rigid joints"), hint=msg("Off: member axes pass through the nodes, with no joint zones"))
    ] = True
    shear_deformation: Annotated[bool, About(msg("Shear deformation"))] = True
    p_delta: Annotated[bool, About(msg("Second-order effects (P-Δ)"))] = False
    mesh_size: Annotated[float, About(msg("Mesh size"), "m", least=0.05, most=5)] = 0.4
    beam_stiffness: Annotated[float, About(msg("Cracked stiffness of beams"), above=0, most=1)] = 0.5
    column_stiffness: Annotated[float, About(msg("Cracked stiffness of columns"), above=0, most=1)] = 0.75
    torsion_stiffness: Annotated[float, About(msg("Cracked stiffness in torsion"), above=0, most=1)] = 0.3
    nominal_life: Annotated[float, About(msg("Nominal life"), msg("years"), least=5, most=500)] = 50.0
    edition: Annotated[
        Year, About(msg("Building code"), choices=EDITION_CHOICES, hint=msg("2008 only to recheck earlier designs"))
    ] = "2018"


class Project(WithTables, frozen=True, kw_only=True):
    """Entities are keyed by the name the user sees. Columns and beams share one name space."""

    title: Annotated[str, About(msg("Title"))] = ""
    settings: Annotated[Settings, About(msg("Settings"))] = Settings()
    concretes: Annotated[Mapping[str, ConcreteType], About(msg("Concretes"))] = {}
    steels: Annotated[Mapping[str, SteelType], About(msg("Steels"))] = {}
    sections: Annotated[Mapping[str, Section], About(msg("Sections"))] = {}
    levels: Annotated[Mapping[str, Level], About(msg("Levels"))] = {}
    grid_lines: Annotated[Mapping[str, GridLine], About(msg("Grid lines"))] = {}
    nodes: Annotated[Mapping[str, Node], About(msg("Nodes"))] = {}
    columns: Annotated[Mapping[str, Column], About(msg("Columns"))] = {}
    beams: Annotated[Mapping[str, Beam], About(msg("Beams"))] = {}
    load_cases: Annotated[Mapping[str, LoadCase], About(msg("Load cases"))] = {}
    floor_types: Annotated[Mapping[str, FloorType], About(msg("Floor types"))] = {}
    floors: Annotated[Mapping[str, Floor], About(msg("Floors"))] = {}
    balcony_types: Annotated[Mapping[str, BalconyType], About(msg("Balcony types"))] = {}
    balconies: Annotated[Mapping[str, Balcony], About(msg("Balconies"))] = {}
    infill_types: Annotated[Mapping[str, InfillType], About(msg("Infill types"))] = {}
    infills: Annotated[Mapping[str, Infill], About(msg("Infill walls"))] = {}
    shells: Annotated[Mapping[str, Shell], About(msg("Slabs and shell walls"))] = {}
    shell_openings: Annotated[Mapping[str, ShellOpening], About(msg("Openings in shells"))] = {}
    joists: Annotated[Mapping[str, Joist], About(msg("Joist floors"))] = {}
    joist_spans: Annotated[tuple[JoistSpan, ...], About(msg("Spans of joists"))] = ()
    joist_loads: Annotated[tuple[JoistLoad, ...], About(msg("Loads across joists"))] = ()
    stairs: Annotated[Mapping[str, Stair], About(msg("Stairs"))] = {}
    footings: Annotated[Mapping[str, Footing], About(msg("Footings"))] = {}
    rafts: Annotated[Mapping[str, Raft], About(msg("Rafts"))] = {}
    raft_zones: Annotated[Mapping[str, RaftZone], About(msg("Raft zones"))] = {}
    loads: Annotated[tuple[Load, ...], About(msg("Loads"))] = ()
    shell_loads: Annotated[tuple[ShellLoad, ...], About(msg("Loads on shells"))] = ()
    earth_pressures: Annotated[Mapping[str, EarthPressure], About(msg("Earth pressures"))] = {}
    combinations: Annotated[Mapping[str, UserCombination], About(msg("Combinations"))] = {}
    site: Annotated[Site | None, About(msg("Site"))] = None
    seismic: Annotated[Seismic | None, About(msg("Earthquake"))] = None
    snow: Annotated[Snow | None, About(msg("Snow"))] = None
    wind: Annotated[Wind | None, About(msg("Wind"))] = None
    box: Annotated[Box | None, About(msg("Buried box"))] = None
    pile_types: Annotated[Mapping[str, PileType], About(msg("Pile types"))] = {}
    piles: Annotated[Mapping[str, Pile], About(msg("Piles"))] = {}
    pile_caps: Annotated[Mapping[str, PileCap], About(msg("Pile caps"))] = {}
    foundations: Annotated[FoundationOptions, About(msg("Foundations"))] = FoundationOptions()
    soil: Annotated[Soil, About(msg("Soil"))] = Soil()
    soil_layers: Annotated[tuple[SoilLayer, ...], About(msg("Soil layers"))] = ()
    beam_detailing: Annotated[BeamDetailing, About(msg("Bars of beams"))] = BeamDetailing()
    column_detailing: Annotated[ColumnDetailing, About(msg("Bars of columns"))] = ColumnDetailing()
    wall_detailing: Annotated[WallDetailing, About(msg("Bars of walls"))] = WallDetailing()
    raft_detailing: Annotated[PlateDetailing, About(msg("Bars of rafts"))] = PlateDetailing()
    shell_detailing: Annotated[PlateDetailing, About(msg("Bars of shells"))] = PlateDetailing(least_diameter=10)
    pinned_bars: Annotated[tuple[PinnedBars, ...], About(msg("Edited bars"), hidden=True)] = ()
    title_block: Annotated[TitleBlock, About(msg("Title block"))] = TitleBlock()
    drawing_options: Annotated[DrawingOptions, About(msg("Sheet layout"))] = DrawingOptions()
    report_options: Annotated[ReportOptions, About(msg("Reports"))] = ReportOptions()
    prices: Annotated[Prices, About(msg("Unit prices"))] = Prices()
    sizing: Annotated[SizingLimits, About(msg("Limits of sizing"))] = SizingLimits()
    underlays: Annotated[Mapping[str, Underlay], About(msg("Underlays"))] = {}

    @property
    def edition(self) -> Edition:
        return EDITIONS[self.settings.edition]

    @property
    def only_strips(self) -> bool:
        """It holds joists or stairs, and no building."""
        return bool(self.joists or self.stairs) and not (self.nodes or self.rafts)

    @property
    def shaken(self) -> bool:
        """It is designed for an earthquake."""
        return self.seismic is not None or bool(self.box and self.box.kh)

    def member(self, name: str) -> Column | Beam:
        return self.columns.get(name) or self.beams[name]

    def position(self, node: str) -> Vector:
        entry = self.nodes[node]
        return entry.x, entry.y, self.levels[entry.level or ""].z if entry.z is None else entry.z

    def levels_upward(self) -> list[str]:
        return sorted(self.levels, key=lambda name: self.levels[name].z)

    def level_of(self, member: str) -> str | None:
        """The level of a column's head, or the one that holds both ends of a beam."""
        entry = self.member(member)
        start, end = self.nodes[entry.start].level, self.nodes[entry.end].level
        return end if isinstance(entry, Column) or start == end else None
