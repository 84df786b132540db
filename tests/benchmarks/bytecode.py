"""An installed copy starts from bytecode, which a checkout may never have been allowed to write."""

import compileall
from pathlib import Path


def compile_sources():
    for folder in ("core", "app", "resources"):
        compileall.compile_dir(Path(__file__).parents[2] / folder, quiet=1)
