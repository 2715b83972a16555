"""A rule a file. Each file states the mathematics and defines `RULE`; no other file lists it."""

from importlib import import_module
from pkgutil import iter_modules

from mcwc_search.codes.derivations.rule import Rule


def find_rules() -> dict[str, Rule]:
    found = [import_module(f"{__name__}.{file.name}").RULE for file in iter_modules(__path__)]
    return {rule.key: rule for rule in sorted(found, key=lambda rule: rule.rank)}


RULES = find_rules()
