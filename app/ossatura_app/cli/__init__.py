"""The command line. Each command is a module with `add_arguments(parser)` and `run(arguments)`, imported when called.

Private: the public API is `ossatura.__all__`.
"""

import atexit
import gc
import importlib
import io
import os
import sys
import traceback
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from contextlib import suppress
from tempfile import NamedTemporaryFile

import ossatura
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import msg, tr
from ossatura_resources import EXAMPLES

DONE, NOT_VERIFIED, REFUSED, INTERRUPTED = 0, 1, 2, 130

COMMANDS = {
    "calc": msg("analyse, design and check a project"),
    "size": msg("enlarge and trim the sections until every check passes"),
    "export": msg("write the drawings and the documents"),
    "import-dxf": msg("make a project from the columns of a DXF plan"),
    "section": msg("check one reinforced section"),
    "hazard": msg("give ag, F0 and Tc* of a site"),
    "validate": msg("rerun the published cases, and write the validation dossier"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    tune_interpreter()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        return _run_command(words[0], words[1:]) if words and words[0] in COMMANDS else _open_window(words)
    except OssaturaError as error:
        print(error, file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:  # noqa: BLE001
        # Python's own status would be 1, which says that the work was done.
        print(_unexpected(error), file=sys.stderr)
        return REFUSED


def _unexpected(error: Exception) -> str:
    message = tr("An unexpected error stopped the command. ({cause})", cause=f"{type(error).__name__}: {error}")
    with (
        suppress(OSError),
        NamedTemporaryFile(
            "w", encoding="utf-8", errors="backslashreplace", prefix="ossatura-", suffix=".log", delete=False
        ) as log,
    ):
        log.write(f"Ossatura {ossatura.__version__}\n" + "".join(traceback.format_exception(error)))
        message += "\n" + tr("The details are in {path}", path=log.name)
    return message


def tune_interpreter() -> None:
    # The matrices are small: a second BLAS thread only spins.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A thread that comes back from numpy, or the window's, would wait 5 ms for its turn each time.
    sys.setswitchinterval(0.0002)
    # A calculation makes millions of objects and hardly any cycle: looking for cycles took a tenth of its time.
    gc.set_threshold(100_000, 20, 20)


def _run_command(name: str, words: list[str]) -> int:
    atexit.register(gc.freeze)  # or the exit would spend a twentieth of the run on collecting its results
    command = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    parser = ArgumentParser(prog=f"ossatura {name}", description=tr(COMMANDS[name]))
    command.add_arguments(parser)
    return int(command.run(parser.parse_args(words)))


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {name:<12}{tr(summary)}" for name, summary in COMMANDS.items())
    parser = ArgumentParser(
        prog="ossatura",
        usage="ossatura [FILE] | ossatura COMMAND ...",
        description=tr("Design of reinforced-concrete buildings to NTC 2018. With no command, opens the window."),
        epilog=f"{tr('commands')}:\n{listing}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help=tr("the project to open"))
    examples = {file.stem: str(file) for file in sorted(EXAMPLES.glob("*.ossatura"))}
    parser.add_argument("--example", choices=examples, help=tr("open a copy of an example"))
    parser.add_argument("--version", action="version", version=f"ossatura {ossatura.__version__}")
    arguments = parser.parse_args(words)

    from ossatura_app.window.launch import open_window

    return open_window(examples.get(arguments.example, arguments.file))
