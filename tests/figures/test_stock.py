from xml.etree import ElementTree

import pytest

from taskgen.errors import TaskgenError
from taskgen.figures import stock
from taskgen.language import LANGUAGES


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", stock.names())
def test_a_stock_figure_needs_no_values_fits_the_page_and_has_no_collisions(name, lang):
    drawing = stock.draw(name, lang, {})
    assert drawing.collisions() == []
    assert drawing.width <= 170
    assert ElementTree.fromstring(drawing.svg()).get("width") == f"{drawing.width}mm"


def test_a_figure_lists_its_symbols():
    assert stock.draw("nozzle", "ru", {}).symbols == {"D", "d", "P1", "V2"}


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(TaskgenError, match='did you mean "nozzle"'):
        stock.draw("nozle", "en", {})
