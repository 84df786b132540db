"""Finds the source strings of the catalogue. As a script, lists those of the given paths that have no Italian."""

import ast
import sys
from pathlib import Path

from ossatura.base.i18n import catalogue


def source_messages(*paths):
    for path in map(Path, paths):
        for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                marked = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "msg") and node.args
                if marked and isinstance(node.args[0], ast.Constant):
                    yield node.args[0].value


def untranslated(*paths):
    return [message for message in dict.fromkeys(source_messages(*paths)) if message not in catalogue("it")]


def unused(*paths):
    return sorted(catalogue("it").keys() - set(source_messages(*paths)))


if __name__ == "__main__":
    print("\n".join(untranslated(*sys.argv[1:])))
