"""The tavole as files: all of them for the package, or a chosen few."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ossatura.base.errors import OssaturaError
from ossatura.base.files import AnyPath, write_atomically
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress, part_of, silent
from ossatura.drawings.dxf import dxf_bytes, picture_name
from ossatura.drawings.pdf import pdf_bytes
from ossatura.drawings.scene import Page, Picture
from ossatura.drawings.sheets import Sheet, tavole
from ossatura.pipeline.calculation import Calculation

_RANGE = re.compile(r"([0-9]{1,6})(?:\s*-\s*([0-9]{1,6}))?")


def drawing_files(calculation: Calculation, progress: Progress = silent) -> dict[str, bytes]:
    pages = [sheet.page for sheet in tavole(calculation, part_of(progress, 0.0, 0.3))]
    return {
        "tavole.pdf": pdf_bytes(pages, calculation.project.title, part_of(progress, 0.3, 0.45)),
        "tavole.dxf": dxf_bytes(pages, part_of(progress, 0.45, 1.0)),
        **_pictures(pages[0]),
    }


def _pictures(page: Page) -> dict[str, bytes]:
    return {picture_name(item): item.png for item in page.scene.items if isinstance(item, Picture)}


def export_sheets(
    calculation: Calculation, path: AnyPath, only: Iterable[int | str] | int | str, progress: Progress = silent
) -> list[Path]:
    """Write some sheets as one DXF. `only` holds numbers from 1, ranges as "3-5", or words of a title."""
    sheets = chosen_sheets(tavole(calculation, part_of(progress, 0.0, 0.6)), only)
    return write_dxf(sheets, path, part_of(progress, 0.6, 1.0))


def write_dxf(sheets: Sequence[Sheet], path: AnyPath, progress: Progress = silent) -> list[Path]:
    """The logo goes beside it. The sheets keep the numbers and the marks that they have in the whole set."""
    pages, path = [sheet.page for sheet in sheets], Path(path)
    files = {path: dxf_bytes(pages, progress)} | {path.parent / name: png for name, png in _pictures(pages[0]).items()}
    progress(1.0, tr("Writing the files"))
    for target, content in files.items():
        write_atomically(target, content)
    return list(files)


def chosen_sheets(sheets: Sequence[Sheet], only: Iterable[int | str] | int | str) -> list[Sheet]:
    """In the order of the set. A text may hold several choices between commas."""
    given = only.split(",") if isinstance(only, str) else [only] if isinstance(only, int) else list(only)
    places = {at for choice in given or [""] for at in _places(sheets, str(choice).strip())}
    return [sheets[at] for at in sorted(places)]


def _places(sheets: Sequence[Sheet], choice: str) -> Sequence[int]:
    if numbers := _RANGE.fullmatch(choice):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        found: Sequence[int] = range(first - 1, last) if first >= 1 and last <= len(sheets) else ()
    else:
        words = re.compile(rf"(?<!\w){re.escape(choice)}(?!\w)", re.IGNORECASE)  # "piano 1" is not "piano 10"
        found = [at for at, sheet in enumerate(sheets) if choice and words.search(sheet.name)]
    if not found:
        message = tr(
            'There is no sheet "{choice}". Give numbers from 1 to {count}, or words of a title.',
            choice=choice,
            count=len(sheets),
        )
        raise OssaturaError(message)
    return found
