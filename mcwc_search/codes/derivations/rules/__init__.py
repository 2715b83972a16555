"""The rules of derivation, one to a file.

To add a rule, write a file in this folder that states the inequality in its docstring and defines
`RULE`, whose fields `../rule.py` explains. Nothing else needs to change: every file here is loaded,
and the planner, the atlas and `carry` all use `RULES`.
"""

from importlib import import_module
from pkgutil import iter_modules

from mcwc_search.codes.derivations.rule import Rule


def find_rules() -> dict[str, Rule]:
    """Return the rule of each file in this folder under its key, in rising order of rank."""
    rules = [import_module(f"{__name__}.{file.name}").RULE for file in iter_modules(__path__)]
    return {rule.key: rule for rule in sorted(rules, key=lambda rule: rule.rank)}


RULES = find_rules()
