"""What the reports hold, and the unit prices of the quantities. No result depends on them."""

from typing import Annotated, Literal

from ossatura.base.i18n import msg
from ossatura.model.fields import About, Entity

MOST_PRICE = 1e6


class ReportOptions(Entity, frozen=True, kw_only=True):
    """The outcome, and what was not checked, are always printed."""

    depth: Annotated[
        Literal["short", "full"],
        About(
            msg("Length of the report"),
            choices=(("short", msg("Short form")), ("full", msg("With the full tables"))),
            hint=msg("The full tables are an annex, in a file of its own"),
        ),
    ] = "short"
    description: Annotated[str, About(msg("Description of the works"), hint=msg("It opens the report"))] = ""
    judgement: Annotated[
        str, About(msg("Judgement of the results"), hint=msg("In your own words. Empty: room is left for it"))
    ] = ""
    codes: Annotated[bool, About(msg("Codes and program"))] = True
    materials: Annotated[bool, About(msg("Materials and soil"))] = True
    actions: Annotated[bool, About(msg("Loads and combinations"))] = True
    earthquake: Annotated[bool, About(msg("Seismic action"))] = True
    model: Annotated[bool, About(msg("Structural model"))] = True
    results: Annotated[bool, About(msg("Results of the analysis"))] = True
    checks: Annotated[bool, About(msg("Checks of each member"))] = True
    explanations: Annotated[bool, About(msg("Worked checks"))] = True
    options: Annotated[bool, About(msg("Options chosen"))] = True
    acceptability: Annotated[bool, About(msg("Acceptability of the results"))] = True
    beam_tables: Annotated[
        bool, About(msg("Travate section by section"), hint=msg("In the annex: M and V beside their resistances"))
    ] = False
    node_tables: Annotated[
        bool, About(msg("Nodal results by load case"), hint=msg("In the annex: displacements and reactions"))
    ] = False

    @property
    def has_annex(self) -> bool:
        return self.depth == "full" or self.beam_tables or self.node_tables


class Prices(Entity, frozen=True, kw_only=True):
    concrete: Annotated[float, About(msg("Concrete"), "€/m³", least=0, most=MOST_PRICE)] = 0.0
    formwork: Annotated[float, About(msg("Formwork"), "€/m²", least=0, most=MOST_PRICE)] = 0.0
    blinding: Annotated[float, About(msg("Blinding concrete"), "€/m³", least=0, most=MOST_PRICE)] = 0.0
    steel: Annotated[float, About(msg("Reinforcing steel"), "€/kg", least=0, most=MOST_PRICE)] = 0.0
