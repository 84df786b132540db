"""Options for the bars of beams.

The first group steers the proposal only. The rest enter the checks; where they choose between readings of the code,
the default is the safer.
"""

from typing import Annotated, Literal, TypeAlias

from ossatura.base.i18n import msg, tr
from ossatura.model.fields import About, Entity

Ending: TypeAlias = Literal["straight", "30", "45", "90"]
_ENDINGS = (
    ("straight", msg("Straight")),
    ("30", msg("Bent by 30°")),
    ("45", msg("Bent by 45°")),
    ("90", msg("Bent by 90°")),
)


class BeamDetailing(Entity, frozen=True, kw_only=True):
    bar_diameters: Annotated[tuple[int, ...], About(msg("Diameters of bars"), "mm", least=8, most=32)] = (
        14,
        16,
        20,
        24,
    )
    stirrup_diameters: Annotated[tuple[int, ...], About(msg("Diameters of stirrups"), "mm", least=6, most=16)] = (
        8,
        10,
        12,
    )
    side_diameter: Annotated[int, About(msg("Diameter of side bars"), "mm", least=8, most=32)] = 12
    least_bar_gap: Annotated[float, About(msg("Least clear gap between bars"), "m", least=0.02, most=0.2)] = 0.03
    greatest_bar_spacing: Annotated[float, About(msg("Greatest spacing of bars"), "m", least=0.08, most=1)] = 0.25
    least_stirrup_spacing: Annotated[float, About(msg("Least spacing of stirrups"), "m", least=0.05, most=0.2)] = 0.075
    greatest_stirrup_spacing: Annotated[
        float, About(msg("Greatest spacing of stirrups"), "m", least=0.05, most=0.33)
    ] = 0.25
    greatest_leg_distance: Annotated[
        float, About(msg("Greatest distance between stirrup legs"), "m", least=0.1, most=1)
    ] = 0.40
    compression_share: Annotated[float, About(msg("Least compressed steel over stretched steel"), least=0, most=1)] = (
        0.0
    )
    top_ending: Annotated[Ending, About(msg("Ends of added top bars"), choices=_ENDINGS)] = "straight"
    bottom_ending: Annotated[Ending, About(msg("Ends of added bottom bars"), choices=_ENDINGS)] = "straight"

    poor_bond: Annotated[
        Literal["tension", "top"],
        About(
            msg("Poor bond"),
            choices=(
                ("tension", msg("Top bars, and ends in a span")),
                ("top", msg("Top bars only")),
            ),
        ),
    ] = "tension"
    lap_factor: Annotated[float, About(msg("Lap length over anchorage length"), least=1, most=2)] = 1.5
    aggregate: Annotated[float, About(msg("Largest aggregate"), "mm", least=8, most=40)] = 20.0
    slab_steel: Annotated[
        float,
        About(
            msg("Bars of a solid slab along the beams"),
            "cm²/m",
            least=0,
            most=100,
            hint=msg("They raise the hogging resistance in capacity design"),
        ),
    ] = 0.0
    slab_thickness: Annotated[float, About(msg("Thickness of that slab"), "m", above=0, most=1)] = 0.2
    creep: Annotated[float, About(msg("Creep coefficient"), least=0, most=5)] = 2.5
    shrinkage: Annotated[float, About(msg("Shrinkage"), "‰", least=0, most=1)] = 0.4
    span_over_deflection: Annotated[float, About(msg("Least span over deflection"), least=250, most=2000)] = 250.0
    span_over_later_deflection: Annotated[
        float,
        About(
            msg("Least span over deflection after the walls"),
            least=250,
            most=2000,
            hint=msg("500 under masonry walls; less where the partitions can take it"),
        ),
    ] = 500.0

    def fault(self) -> str | None:
        if not (self.bar_diameters and self.stirrup_diameters):
            return tr("give at least one diameter for bars and one for stirrups")
        return None
