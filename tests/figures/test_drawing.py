from xml.etree import ElementTree

import pytest
import typst

from taskgen.figures import marks, parts
from taskgen.figures.drawing import Drawing
from taskgen.figures.lettering import letter


def words(drawing):
    texts = ElementTree.fromstring(drawing.svg()).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()) for text in texts]


def test_a_label_on_a_line_is_a_collision_even_if_the_line_comes_later():
    d = Drawing("en")
    d.label("h", (0, 0), "c")
    assert d.collisions() == []
    d.line([(-10, -10), (10, 10)])
    assert d.collisions() == ['"h" at (0.0, 0.0) touches a line']


def test_two_labels_in_one_place_collide():
    d = Drawing("en")
    d.label("h", (0, 0), "c")
    d.label("d1", (1, 0), "c")
    assert d.collisions() == ['"d1" at (1.0, 0.0) touches "h"']


def test_a_label_wholly_inside_a_shape_collides():
    d = Drawing("en")
    d.circle((0, 0), 20)
    d.label("h", (0, 0), "c")
    assert len(d.collisions()) == 1


def test_a_label_takes_the_first_free_side():
    d = Drawing("en")
    d.line([(-10, 2), (10, 2)])
    d.label("h", (0, 0), "n s e")
    ((_, _, _, top),) = d.label_boxes
    assert top < 0
    assert d.collisions() == []


def test_symbols_are_those_of_the_language_and_words_are_not_symbols():
    d = Drawing("ru")
    d.label("rho_Hg", (0, 0))
    d.label("$l$/2", (20, 0))
    d.text("A", (40, 0))
    assert words(d) == ["ρрт", "l/2", "A"]
    assert d.symbols == {"rho_Hg", "l"}


def test_text_stays_text():
    d = Drawing("en")
    d.text('<b> & "c"\x00', (0, 0))
    assert words(d) == ['<b> & "c" ']


def test_a_wide_drawing_is_scaled_to_the_page():
    d = Drawing("en")
    parts.pipe(d, [(0, 0), (400, 0)])
    marks.length(d, (0, 0), (400, 0), "l")
    assert d.width == 170
    assert ElementTree.fromstring(d.svg()).get("width") == "170mm"


@pytest.mark.parametrize("text", ["пьезометрическая линия", "piezometric line", "WM 0,125", "ΔΣωλζ"])
def test_widths_cover_those_that_typst_sets(text, tmp_path):
    source = tmp_path / "width.typ"
    measure = f'measure(text(font: "Libertinus Serif", 100pt, "{text}")).width.pt()'
    source.write_text(f"#context [#metadata({measure})<w>]", encoding="utf-8")
    real = float(typst.query(str(source), "<w>", field="value", one=True, ignore_system_fonts=True)) / 100
    assert real <= letter(text, "en").width <= 1.15 * real
