"""Rules that keep the source readable: documented public names, and one meaning for each name."""

import ast
import doctest
import inspect
import re
from collections import defaultdict
from functools import reduce

import pytest
from interface import describe_names
from support import ROOT

import mcwc_search


def public(name):
    return reduce(getattr, name.split("."), mcwc_search)


def own_docstring(name):
    # `inspect.getdoc` would fall back on the docstring of a base class.
    return inspect.cleandoc(public(name).__doc__ or "")


def explained_arguments(docstring):
    """The names that have an entry in the section "Args:", or for a class in "Attributes:"."""
    sections = re.findall(r"^(?:Args|Attributes):\n((?:    .*\n?)+)", docstring, re.MULTILINE)
    return set(re.findall(r"^    \**(\w+): \S", "".join(sections), re.MULTILINE))


# Each public function, class and method. Fields and properties have no signature.
CALLABLES = [name for name, signature in describe_names().items() if signature is not None]


@pytest.mark.parametrize("name", sorted({*mcwc_search.__all__, *CALLABLES}))
def test_each_public_name_has_an_example(name):
    _, heading, example = own_docstring(name).partition("\nExample:\n")
    assert heading and doctest.DocTestParser().get_examples(example)


@pytest.mark.parametrize("name", CALLABLES)
def test_each_argument_of_a_public_name_is_explained(name):
    arguments = set(inspect.signature(public(name)).parameters) - {"self"}
    public_arguments = {argument for argument in arguments if not argument.startswith("_")}
    assert public_arguments - explained_arguments(own_docstring(name)) == set()


def type_names(source):
    """Yield the name of each class in a module, and of each type alias."""
    module = ast.parse(source)
    for node in ast.walk(module):
        if isinstance(node, ast.ClassDef):
            yield node.name
    for node in module.body:
        match node:
            # Of the names that a module assigns to, only aliases are written in CamelCase.
            case ast.Assign(targets=[ast.Name(id=name)]) if re.match(r"_?[A-Z][a-z]", name):
                yield name


def test_no_two_types_share_a_name():
    files_of_name = defaultdict(list)
    for path in sorted((ROOT / "mcwc_search").rglob("*.py")):
        for name in type_names(path.read_bytes()):
            # A reader does not tell `_Group` from `Group`.
            files_of_name[name.lstrip("_")].append(path.relative_to(ROOT).as_posix())
    assert {"Certificate", "Report"} <= files_of_name.keys()
    assert {name: files for name, files in files_of_name.items() if len(files) > 1} == {}
