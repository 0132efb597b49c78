"""Keeping text as text on its way through Moodle's importers and filters, and the layouts that use it."""

import re
from functools import cache

import jinja2
from markupsafe import Markup

from taskgen.files import packaged

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Cloze fields and {#1}; MathJax; file links and backup codes; the emoticons (h), (n), (y), 8-) and :) ...
_ACTIVE = str.maketrans({sign: f"&#{ord(sign)};" for sign in "{}$\\@"})
_EMOTICON = re.compile(
    r"\((?=(?:[hny ]|grr|heart|martin)\))|(?<=[:;VB^8xP|])-(?=[-()DPpIXo/.|\[])|(?<=:)[()o]"
)
_LONG_NAME = 200


def inert(html: str) -> str:
    """The same HTML, with nothing left in its text that Moodle would act on."""
    return _EMOTICON.sub(_entity_in_text, _NOT_XML.sub("", html)).translate(_ACTIVE)


def _entity_in_text(found: re.Match[str]) -> str:
    """Only one character is replaced, and attributes decode entities too, so tags come to no harm."""
    return f"&#{ord(found[0])};"


def plain_name(text: str) -> str:
    """A name for a question, a category or a quiz. Moodle strips tags from those, and limits their length."""
    name = " ".join(_NOT_XML.sub("", text).replace("<", "＜").replace(">", "＞").split())
    return name if len(name) <= _LONG_NAME else f"{name[: _LONG_NAME - 1]}…"


def _cdata(html: str) -> Markup:
    return Markup(f"<![CDATA[{html.replace(']]>', ']]&gt;')}]]>")


@cache
def layout(name: str) -> jinja2.Template:
    return _environment().get_template(name)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(packaged("templates") / "moodle"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"cdata": _cdata, "zip": zip}
    return environment
