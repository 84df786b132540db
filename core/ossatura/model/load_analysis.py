"""What a floor or balcony weighs: its loads, and the layers they may come from."""

from collections.abc import Mapping
from typing import Annotated

from ossatura.base.i18n import msg
from ossatura.model.fields import About, Entity, WithTables
from ossatura.ntc.actions import HEAVIEST_PARTITION, USE_LOADS, Use


class Layer(Entity, frozen=True, kw_only=True):
    """With a `thickness`, `weight` is per m³; without, per m²."""

    description: Annotated[str, About(msg("Description"))] = ""
    thickness: Annotated[float | None, About(msg("Thickness"), "m", above=0, most=5)] = None
    weight: Annotated[float, About(msg("Weight"), "kN/m³, kN/m²", least=0, most=200)]
    structural: Annotated[bool, About(msg("Structural"), hint=msg("G1 rather than G2"))] = False

    @property
    def load(self) -> float:
        return self.weight * (self.thickness or 1.0)


class LoadAnalysis(Entity, frozen=True, kw_only=True):
    layers: Annotated[tuple[Layer, ...], About(msg("Floor layers"), hidden=True)] = ()
    partitions: Annotated[
        float,
        About(msg("Partitions"), "kN/m", least=0, most=HEAVIEST_PARTITION, hint=msg("Weight of a metre of partition")),
    ] = 0.0
    use: Annotated[
        Use | None, About(msg("Use category"), choices=tuple((use, row.label) for use, row in USE_LOADS.items()))
    ] = "A"
    stairs: Annotated[bool, About(msg("Common stairs or balcony"))] = False
    imposed: Annotated[
        float | None, About(msg("Imposed load"), "kN/m²", least=0, most=200, hint=msg("Only if above Tab. 3.1.II"))
    ] = None


class Surface(WithTables, frozen=True, kw_only=True):
    """`loads` is what the analysis applies: downward, by load case. `analysis` records how they were found."""

    loads: Annotated[Mapping[str, float], About(msg("Loads"), "kN/m²", refers="load_cases")] = {}
    description: Annotated[str, About(msg("Description"))] = ""
    analysis: Annotated[LoadAnalysis | None, About(msg("Load analysis"), hidden=True)] = None
