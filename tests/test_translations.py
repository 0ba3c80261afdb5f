"""Every message has its Japanese. Messages are found here without GNU gettext, which a machine may lack."""

import ast
import re
from pathlib import Path

import polib
import pytest
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
_CALLS = re.compile(r"_|n?p?gettext(_lazy|_noop)?")
_STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_IN_TEMPLATE = re.compile(rf"(?<![\w])(_|n?p?gettext)\(({_STRING})(?:, ({_STRING}))?")
_PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[sd]|\{\w*\}")


def _key(function, texts):
    return (texts[0], texts[1]) if "pgettext" in function else (None, texts[0])


def _in_python(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Call) and _CALLS.fullmatch(function := getattr(node.func, "id", "")):
            texts = [argument.value for argument in node.args if isinstance(argument, ast.Constant)]
            if texts:
                yield _key(function, texts)


def _in_template(path):
    for function, *texts in _IN_TEMPLATE.findall(templatize(path.read_text())):
        yield _key(function, [ast.literal_eval(text) for text in texts if text])


@pytest.fixture(scope="module")
def japanese():
    entries = polib.pofile(str(ROOT / "config/locale/ja/LC_MESSAGES/django.po")).translated_entries()
    return {(entry.msgctxt, entry.msgid): entry.msgstr or entry.msgstr_plural[0] for entry in entries}


def test_no_message_is_untranslated(japanese):
    sources = (path for package in ("billing", "plans", "config") for path in (ROOT / package).rglob("*.py"))
    used = {key for path in sources for key in _in_python(path)}
    used |= {key for path in (ROOT / "templates").rglob("*.html") for key in _in_template(path)}

    assert {(None, "Basic charge"), (None, "Total over %(stay)s"), ("bill line", "Fuel adjustment")} <= used
    assert used - japanese.keys() == set()


def test_a_translation_asks_for_no_figure_that_its_message_lacks(japanese):
    for (_context, english), text in japanese.items():
        assert set(_PLACEHOLDER.findall(text)) <= set(_PLACEHOLDER.findall(english)), english
