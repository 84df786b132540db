import io
import re
from functools import cache

import ezdxf
import pypdf
import pytest
from PIL import Image
from pytest import approx

from ossatura import OssaturaError, Ref, calculate, export, export_sheets, rename, save_project, set_field
from ossatura.base.errors import Cancelled
from ossatura.drawings import layers
from ossatura.drawings.dxf import dxf_bytes
from ossatura.drawings.files import chosen_sheets, drawing_files
from ossatura.drawings.png import png_bytes
from ossatura.drawings.scene import Box, Page, Scene
from ossatura.drawings.sheets import tavole
from ossatura.drawings.title_block import logo_from
from ossatura.model.edits import put
from ossatura.model.title_block import Revision, TitleBlock
from ossatura_app.cli import main
from support.calculated import small_calculation, small_frame
from support.sheets import assert_legible

CODES = ("=1+1", r"a\Pb", "%%c", "<b>", r"\U+0041", "^J", r"{\fArial;x}", "%<a>%", "(Ø²³ σ è)")
MM_PER_POINT = 25.4 / 72


@cache
def files():
    return drawing_files(small_calculation())


def read_dxf(data):
    return ezdxf.read(io.StringIO(data.decode()))


def test_a_metre_measures_20_mm_on_the_pdf():
    """The plan of a frame 8.5 m long between the axes of its columns, which are 45 cm wide."""
    page = pypdf.PdfReader(io.BytesIO(files()["tavole.pdf"])).pages[1]
    assert "Carpenteria" in page.extract_text() and "1:50" in page.extract_text()
    assert float(page.mediabox.height) * MM_PER_POINT == approx(297)
    xs, lengths = [], set()

    def visit(operator, operands, matrix, _):
        if operator in (b"m", b"l"):
            xs.append(float(operands[0]) * matrix[0] * MM_PER_POINT)
        if operator == b"l":
            lengths.add(round(abs(xs[-1] - xs[-2]), 2))

    page.extract_text(visitor_operand_before=visit)
    assert {4.5 * 20, 4.0 * 20, 8.95 * 20, 0.45 * 20} <= lengths


def test_the_dxf_is_native_and_passes_the_audit():
    document, sheets = read_dxf(files()["tavole.dxf"]), tavole(small_calculation())
    auditor = document.audit()
    assert not auditor.errors and not auditor.fixes
    assert document.layout_names_in_taborder()[1:] == [sheet.name for sheet in sheets]
    assert document.layers.get("FERRI").dxf.lineweight == 50
    space = document.modelspace()
    assert not space.query("*[layer=='0']")
    assert {text.dxf.style for text in space.query("TEXT")} == {"OSSATURA", "OSSATURA_GRASSETTO"}
    measured = set()
    for dimension in space.query("DIMENSION"):
        centimetres = dimension.get_measurement() * document.dimstyles.get(dimension.dxf.dimstyle).dxf.dimlfac
        (written,) = dimension.get_geometry_block().query("TEXT")
        assert float(written.dxf.text.replace(",", ".")) == approx(centimetres, abs=0.501)
        assert dimension.dxf.text == written.dxf.text
        measured.add(round(centimetres))
    assert {450, 420, 45} <= measured
    for sheet in sheets:
        window = document.layouts.get(sheet.name).viewports()[-1]
        assert (window.dxf.width, window.dxf.height, window.dxf.view_height) == (*sheet.paper[1:], sheet.paper.height)


@pytest.mark.parametrize("code", CODES)
def test_codes_stay_text_in_the_dxf(code):
    scene = Scene()
    scene.text(code, (0, 0), 2, align="centre")
    texts = read_dxf(dxf_bytes([Page(code, 100, 100, scene)])).modelspace().query("TEXT")
    assert "".join(text.plain_text() for text in texts) == code
    assert not any(re.search(r"%%|\\.|%<", text.dxf.text) for text in texts)


def test_names_and_title_block_stay_text_and_in_their_place(tmp_path):
    Image.new("RGB", (900, 300), "navy").save(tmp_path / "logo.jpg")
    block = TitleBlock(
        client=" ".join(CODES),
        designer="lungo " * 200,
        place="a\nb\x00",
        prefix="<%%d/",
        notes="nota " * 500,
        logo=logo_from(tmp_path / "logo.jpg"),
        revisions=tuple(Revision(description=f"variante {n}") for n in range(9)),
    )
    project = put(small_frame(), {Ref("title_block", ""): block})
    project = rename(rename(project, "beams", dict(zip(project.beams, CODES, strict=False))), "levels", {"1": r"\P%%c"})
    calculation = calculate(project)
    paths = export(calculation, tmp_path / "out", "drawings")
    document = ezdxf.readfile(paths[1])
    assert not document.audit().has_errors
    assert document.modelspace().query("IMAGE")[0].image_def.dxf.filename == paths[2].name
    pages = pypdf.PdfReader(paths[0]).pages
    assert all(word in pages[0].extract_text() for word in (*CODES, "variante 8")) and pages[0].images
    for sheet in tavole(calculation):
        assert_legible(sheet)


def test_what_is_no_picture_is_refused_as_a_logo(tmp_path):
    (tmp_path / "logo.png").write_text("no")
    with pytest.raises(OssaturaError, match="not a picture"):
        logo_from(tmp_path / "logo.png")
    with pytest.raises(OssaturaError, match="not a picture"):
        set_field(small_frame(), [Ref("title_block", "")], "logo", "AAAA")


def test_a_picture_has_the_size_and_the_ink_of_its_page():
    scene = Scene()
    scene.rectangle(Box(0, 0, 25.4, 12.7), layers.TABLES, (0, 0, 255))
    scene.text("HHH", (40, 2), 5, angle=90)
    image = Image.open(io.BytesIO(png_bytes(Page("", 50.8, 25.4, scene), dpi=100)))
    assert image.size == (200, 100)
    assert (image.getpixel((50, 75)), image.getpixel((50, 25))) == ((0, 0, 255), (255, 255, 255))
    assert image.crop((138, 20, 158, 92)).convert("L").getextrema()[0] < 50


def test_a_cancelled_export_writes_nothing(tmp_path):
    def progress(share, phase):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        export(small_calculation(), tmp_path, ["drawings"], progress)
    assert not list(tmp_path.iterdir())


def test_exit_status_of_the_command(tmp_path, capsys):
    file, out = tmp_path / "p.ossatura", tmp_path / "a" / "b"
    save_project(small_frame(), file)
    command = ["export", str(file), "--only", "drawings", "--out"]
    assert main([*command, str(out)]) == 0
    assert sorted(path.name for path in out.iterdir()) == ["tavole.dxf", "tavole.pdf"]
    assert main([*command, str(file)]) == 2
    assert main(["export", str(file), "--out", str(out), "--only", "tavole"]) == 2
    assert 'no deliverable "tavole"' in capsys.readouterr().err
    save_project(set_field(small_frame(), [Ref("seismic", "")], "q", (6.0, 6.0)), file)
    assert main([*command, str(out)]) == 1
    assert "NON VERIFICATA" in pypdf.PdfReader(out / "tavole.pdf").pages[-1].extract_text()


def test_a_dxf_holds_only_the_chosen_sheets_with_the_logo_beside_it(tmp_path):
    Image.new("RGB", (40, 20), "red").save(tmp_path / "logo.png")
    block = {Ref("title_block", ""): TitleBlock(logo=logo_from(tmp_path / "logo.png"))}
    calculation = small_calculation().presented_as(put(small_calculation().project, block))
    drawing, logo = export_sheets(calculation, tmp_path / "travi.dxf", "travi - piano 2")
    (sheet,) = (sheet for sheet in tavole(calculation) if sheet.title.lower().endswith("travi - piano 2"))
    document = ezdxf.readfile(drawing)
    assert document.layouts.names() == ["Model", sheet.name] and logo.exists() and not document.audit().has_errors
    words = " ".join(text.dxf.text for text in document.modelspace().query("TEXT"))
    assert "Travata 201" in words and "Travata 101" not in words


def test_sheets_are_chosen_by_number_range_or_title():
    sheets = tavole(small_calculation())
    assert chosen_sheets(sheets, "4, 1-2,2") == chosen_sheets(sheets, [1, "2", 4]) == [*sheets[:2], sheets[3]]
    assert chosen_sheets(sheets, "CARPENTERIA") == [sheet for sheet in sheets if "Carpenteria" in sheet.title]
    for wrong in (0, -1, 99, "3-2", "1-99", "", [], "platea", "pian", "(.*"):
        with pytest.raises(OssaturaError, match="There is no sheet"):
            chosen_sheets(sheets, wrong)
