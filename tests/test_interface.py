"""A program that was written against any release keeps working."""

import json
from itertools import takewhile

import pytest
from interface import describe_interface
from support import ROOT

import mcwc_search

FOLDER = ROOT / "tests" / "samples" / "interface"
RELEASES = sorted(path.stem for path in FOLDER.glob("*.json"))
# How `nargs` says that an argument takes any number of values.
ANY_NUMBER = -1


@pytest.fixture(scope="module")
def present():
    return describe_interface()


def frozen(release):
    return json.loads((FOLDER / f"{release}.json").read_text())


def name_of(parameter):
    return parameter.partition("=")[0]


def positional_names(signature):
    return [name_of(p) for p in takewhile(lambda p: not p.startswith("*"), signature)]


def signature_breaks(old, new):
    """Each way in which a call that fits the old signature could fail or mean something else."""
    if old is None or new is None:
        return [] if old == new else ["changed between a method and an attribute"]
    breaks = []
    old_order = positional_names(old)
    if positional_names(new)[: len(old_order)] != old_order:
        breaks.append("the positional arguments changed")
    old_names, new_names = set(map(name_of, old)), set(map(name_of, new))
    for parameter in old:
        if name_of(parameter) not in new_names | {"*"}:
            breaks.append(f"{name_of(parameter)} is gone")
        elif "=" in parameter and parameter not in new:
            breaks.append(f"the default {parameter} changed")
    for parameter in new:
        if parameter.isidentifier() and parameter not in old_names:
            breaks.append(f"{parameter} is new and has no default")
    return breaks


def flag_breaks(old, new):
    """Each way in which a use of the old flag or argument could now be refused."""
    breaks = []
    if new.get("values") not in (old.get("values"), ANY_NUMBER):
        breaks.append("takes another number of values")
    if new.get("required") and not old.get("required"):
        breaks.append("is now required")
    if "choices" in new:
        lost = [choice for choice in old.get("choices", []) if choice not in new["choices"]]
        breaks += [f"the choice {choice} is gone" for choice in lost]
    return breaks


def interface_breaks(old, new):
    breaks = []
    for section, compare in (("names", signature_breaks), ("commands", flag_breaks)):
        for key, description in old[section].items():
            found = compare(description, new[section][key]) if key in new[section] else ["is gone"]
            breaks += [f"{key}: {reason}" for reason in found]
    for key, takes in new["commands"].items():
        is_new_to_an_old_command = key not in old["commands"] and key.split()[0] in old["commands"]
        if is_new_to_an_old_command and takes["required"]:
            breaks.append(f"{key}: is new and required")
    return breaks


def test_the_first_releases_are_frozen():
    assert {"3404ce5", "46eea36", "aea746e"} <= set(RELEASES)


@pytest.mark.parametrize("release", RELEASES)
def test_nothing_of_a_release_is_gone_or_changed(present, release):
    assert interface_breaks(frozen(release), present) == []


def test_the_package_lists_its_public_names():
    assert set(mcwc_search.__all__) <= set(dir(mcwc_search))


@pytest.mark.parametrize(
    ("section", "key", "changed", "reason"),
    [
        ("names", "certify", "removed", "is gone"),
        ("names", "Code.from_supports", "removed", "is gone"),
        ("names", "explain", ["n2", "n1"], "the positional arguments changed"),
        ("names", "explain", ["n1", "n2", "n3"], "n3 is new and has no default"),
        ("names", "certify", ["n1", "n2", "*", "report=..."], "results is gone"),
        ("names", "shorten", ["code", "part=0", "bit=1"], "the default bit=0 changed"),
        ("commands", "theorem", "removed", "is gone"),
        ("commands", "sas --seed", "removed", "is gone"),
        ("commands", "sas --seed", {"values": 1, "required": True}, "is now required"),
        ("commands", "sas --rows", {"values": 1, "required": True}, "is new and required"),
        ("commands", "hsas --hole", {"values": 1}, "takes another number of values"),
        ("commands", "sas --engine", {"values": 1, "choices": []}, "the choice cnf is gone"),
    ],
)
def test_each_kind_of_break_is_noticed(section, key, changed, reason):
    broken = frozen("aea746e")
    broken[section][key] = changed
    if changed == "removed":
        del broken[section][key]
    assert f"{key}: {reason}" in interface_breaks(frozen("aea746e"), broken)


def test_the_citation_gives_the_present_version():
    assert f"\nversion: {mcwc_search.__version__}\n" in (ROOT / "CITATION.cff").read_text()
