"""The manual tells the truth: its examples run, its links lead somewhere, and its generated pages are current."""

import re
import runpy

import pytest

import ossatura
from ossatura.model.file import from_text
from support import ROOT
from support.plans import architects_plan

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def named(page):
    return page.relative_to(ROOT).as_posix()


# The README's script runs from the wheel, in test_installed.
@pytest.mark.parametrize("page", [page for page in PAGES[1:] if blocks(page, "python")], ids=named)
def test_the_scripts_of_a_page_run_on_the_public_api(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    architects_plan(tmp_path / "pianta.dxf")
    frame = ossatura.regular_frame([5, 5], [4], [3.2])
    site = {ossatura.Ref("site", ""): {"comune": "Parma"}, ossatura.Ref("seismic", ""): {}}
    names = {"project": ossatura.put(frame, site)}
    for script in blocks(page, "python"):
        assert not re.search(r"(from|import) ossatura\.(?!soil\b)", script)
        exec(script, names)


def test_the_sample_of_the_file_format_is_verified():
    (sample,) = blocks(ROOT / "docs" / "file-format.md", "json")
    assert ossatura.calculate(from_text(sample)).verified


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [named(page) for page in PAGES[1:] if page.parent.name == "docs" and named(page) not in readme] == []


@pytest.mark.parametrize("name", ["file_keys.py", "clauses.py"])
def test_a_generated_page_is_current(name):
    script = runpy.run_path(str(ROOT / "docs" / "scripts" / name))
    assert script["PAGE"].read_text("utf-8") == script["page"](), f"run python docs/scripts/{name}"
