"""Every sentence in the source that names a setting carries it as a field, so that the page can use its label."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import fabricate
from fabricate.project.loading import FIELDS

PACKAGE = Path(fabricate.__file__).parent
DOTTED_KEYS = "|".join(re.escape(key) for key in FIELDS if "." in key)
KEY_IN_PROSE = re.compile(rf'(?<![\w./"{{])({DOTTED_KEYS})\b|(?<![\w-])--[a-z]')
# Their words go on paper, to a terminal alone, or to the page's programmer.
NEVER_ON_THE_PAGE = ("cli/", "/documents/", "/drawings/", "/guide/", "web/server.py", "web/orders.py")


@pytest.fixture(scope="module")
def trees():
    return {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}


def sentences_in(tree):
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    texts = [node for node in ast.walk(tree) if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    return [node.value for node in texts if node not in docstrings and " " in node.value]


def messages_in(tree):
    """Each call of Message whose template is written in the call or given a name above it, and not in a table."""
    assignments = [node for node in ast.walk(tree) if isinstance(node, ast.Assign)]
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "Message":
            template = call.args[0]
            if isinstance(template, ast.Name):
                named = [node for node in assignments if getattr(node.targets[0], "id", "") == template.id]
                above = [node for node in named if node.lineno < call.lineno]
                template = max(above, key=lambda node: node.lineno).value if above else None
            if template and not isinstance(template, ast.Attribute):
                yield call, template


def test_no_setting_is_named_in_plain_words(trees):
    shown = {name: tree for name, tree in trees.items() if not any(place in name for place in NEVER_ON_THE_PAGE)}
    assert not [
        (name, text) for name, tree in shown.items() for text in sentences_in(tree) if KEY_IN_PROSE.search(text)
    ]


def test_every_dotted_field_is_a_setting(trees):
    texts = [text for tree in trees.values() for text in sentences_in(tree)]
    fields = {field for text in texts for field in re.findall(r"\{(\w+\.\w+)\}", text)}
    assert fields and fields <= FIELDS.keys()


def test_every_field_is_given_or_is_a_setting(trees):
    calls = [(name, *found) for name, tree in trees.items() if name != "messages.py" for found in messages_in(tree)]
    assert calls
    for name, call, template in calls:
        assert isinstance(template, ast.Constant), f"{name}:{call.lineno} builds its template"
        fields = {field for _, field, _, _ in Formatter().parse(template.value) if field}
        given = {keyword.arg for keyword in call.keywords}
        assert given <= fields and fields - given <= FIELDS.keys(), f"{name}:{call.lineno}"
