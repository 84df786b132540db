# The PyInstaller recipe. package.py runs it, after writing the icons and the licences into build/.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs

import ossatura

ROOT = Path(SPECPATH).parent
BUILD = ROOT / "build"
UNUSED = ("Qt6Quick", "Qt6Qml", "Qt6Pdf", "Qt6VirtualKeyboard", "Qt6Wayland", "Qt6EglFS", "Qt6WlShell", "wayland",
          "egldeviceintegrations", "libqeglfs", "libqvnc", "libqlinuxfb", "libqgtk3", "pyqtgraph/examples")

# Commands and pages are imported by name, so the analysis cannot find them by itself.
modules = [
    ".".join(path.relative_to(ROOT / top).with_suffix("").parts).removesuffix(".__init__")
    for top in ("core", "app")
    for path in (ROOT / top).rglob("*.py")
]
resources = ROOT / "resources" / "ossatura_resources"
datas = [(str(path), f"ossatura_resources/{path.name}") for path in resources.iterdir() if path.is_dir() and path.name[0] != "_"]
datas += [(str(ROOT / "docs"), "ossatura_resources/manual"), (str(BUILD / "licences"), "licences")]
datas += collect_data_files("ifcopenshell", includes=["**/*.json", "**/*.ifc"])
# The IFC schema is a plug-in, sought beside the library's link at the top of the application or beside the library.
schemas = [
    (source, place)
    for source, home in collect_dynamic_libs("ifcopenshell", search_patterns=["*parse_schema_ifc4.*"])
    for place in (".", home)
]

found = Analysis(
    [str(ROOT / "installer" / "entry.py")],
    pathex=[str(ROOT / top) for top in ("core", "app", "resources")],
    hiddenimports=[*modules, "qtawesome"],  # never imported, but window/glyphs.py reads its font
    datas=datas,
    binaries=schemas,
    module_collection_mode={"docx": "pyz+py"},  # it finds its templates through "parts/..", which must be a real folder
    excludes=["matplotlib", "tkinter", "pytest", "mypy", "IPython", "pandas", "setuptools", "PySide6.QtNetwork",
              "PySide6.QtQml", "PySide6.QtQuick", "vtkmodules.all", "vtk"],
)
if sys.platform == "linux":
    found.exclude_system_libraries()  # the package depends on them instead


def kept(entries):
    def wanted(name):
        return not any(part in name for part in UNUSED) and not (name.endswith(".qm") and "_it." not in name)

    return [entry for entry in entries if wanted(entry[0].replace("\\", "/"))]


def program(name, console):
    icon = None if sys.platform == "linux" else str(BUILD / "ossatura.png")
    return EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


archive = PYZ(found.pure)
# Windows gives a program either a terminal or none, so it gets one of each.
programs = [program("ossatura", sys.platform != "darwin")] + [program("ossaturaw", False) for _ in range(sys.platform == "win32")]
folder = COLLECT(*programs, kept(found.binaries), kept(found.datas), name="ossatura")
if sys.platform == "darwin":
    BUNDLE(folder, name="Ossatura.app", icon=str(BUILD / "ossatura.png"), version=ossatura.__version__)
