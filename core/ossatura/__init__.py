"""Design of reinforced-concrete buildings to NTC 2018.

The names in `__all__` are the public API, and go on working in later releases. Every module below is private.
"""

import importlib
from typing import Any

__version__ = "0.1.0"

# Each name is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Calculation": "pipeline.calculation",
    "Check": "design.checks",
    "Motion": "model.drafting",
    "OssaturaError": "base.errors",
    "Project": "model.project",
    "Ref": "base.errors",
    "Results": "analysis.results",
    "add": "model.edits",
    "add_balcony": "model.drafting",
    "add_beam": "model.drafting",
    "add_column": "model.drafting",
    "add_floor": "model.drafting",
    "add_infill": "model.drafting",
    "add_joist": "model.drafting.strips",
    "add_raft": "model.drafting.rafts",
    "add_stair": "model.drafting.strips",
    "add_storeys": "model.drafting",
    "add_wall": "model.drafting",
    "analyse": "analysis.analyse",
    "blank_project": "model.templates",
    "buried_box": "model.box_template",
    "calculate": "pipeline.calculation",
    "check_section": "design.section_calculator.checking",
    "copy": "model.drafting",
    "delete": "model.edits",
    "design_spectrum": "analysis.site",
    "erase": "model.drafting",
    "export": "exchange.package",
    "export_sheets": "drawings.files",
    "export_table": "exchange.tables.transfer",
    "fill_with_floors": "model.drafting",
    "first_foundation": "design.foundations.sizing",
    "import_dxf": "exchange.dxf_plan.importer",
    "import_table": "exchange.tables.transfer",
    "insert_level": "model.drafting",
    "load_project": "model.file",
    "load_section": "design.section_calculator.case",
    "move": "model.drafting",
    "opensees_script": "exchange.opensees",
    "problems": "model.validation",
    "propose_beams": "model.drafting",
    "put": "model.edits",
    "regular_frame": "model.templates",
    "remove_level": "model.drafting",
    "rename": "model.edits",
    "renumber": "model.drafting",
    "save_project": "model.file",
    "set_field": "model.edits",
    "set_storey_height": "model.drafting",
    "size": "pipeline.sizing.outcome",
    "validate": "validation.dossier",
    "write_section_sheet": "drawings.section_sheet",
}
__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ossatura' has no attribute {name!r}")
    return getattr(importlib.import_module(f"ossatura.{_HOMES[name]}"), name)
