"""Describe what programs may rely on: the public names, their signatures, the commands and flags.

Each release has its description in `tests/samples/interface`, and `test_interface.py` checks that
none of it has gone. To freeze a new release, run

    python tests/interface.py > tests/samples/interface/VERSION.json
"""

import inspect
import json

from typer.main import get_command

import mcwc_search
from mcwc_search.cli.app import build_app
from mcwc_search.cli.commands import COMMANDS

PLAIN_DEFAULTS = (type(None), bool, int, float, str)


def describe_signature(function):
    """The parameters as they are written, like ["n1", "*", "seed=0", "report=..."]."""
    written = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name.startswith("_"):
            continue
        if parameter.kind == parameter.KEYWORD_ONLY and "*" not in written:
            written.append("*")
        if parameter.kind == parameter.VAR_KEYWORD:
            written.append("**")
        elif parameter.default is parameter.empty:
            written.append(parameter.name)
        elif isinstance(parameter.default, PLAIN_DEFAULTS):
            written.append(f"{parameter.name}={parameter.default!r}")
        else:
            written.append(f"{parameter.name}=...")
    return written


def public_members(cls):
    """The names of the methods, properties and fields that we define for this class."""
    names = set()
    for ancestor in cls.__mro__:
        if ancestor.__module__.startswith("mcwc_search"):
            names.update(vars(ancestor), inspect.get_annotations(ancestor))
    return sorted(name for name in names if not name.startswith("_"))


def describe_names():
    """Map each public name and member to its signature, or to None if it is not called."""
    described = {}
    for name in sorted(mcwc_search.__all__):
        value = getattr(mcwc_search, name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        described[name] = None if is_error else describe_signature(value)
        if inspect.isclass(value):
            for member_name in public_members(value):
                member = getattr(value, member_name, None)
                is_method = inspect.isfunction(member) or inspect.ismethod(member)
                signature = describe_signature(member) if is_method else None
                described[f"{name}.{member_name}"] = signature
    return described


def describe_commands(app):
    """Map each command, and each of its flags and arguments, to what it takes."""
    group = get_command(app)
    described = {}
    for name, command in {"mcwc-search": group, **group.commands}.items():
        described[name] = {}
        argument_number = 0
        for parameter in command.params:
            takes = {
                "values": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
                "required": parameter.required,
            }
            if parameter.type_descriptor.choices:
                takes["choices"] = sorted(parameter.type_descriptor.choices)
            if parameter.param_type_name == "argument":
                argument_number += 1
                described[f"{name} argument {argument_number}"] = takes
            else:
                described |= {f"{name} {flag}": takes for flag in parameter.opts}
    return described


def describe_interface():
    app = build_app([command.name for command in COMMANDS])
    return {"names": describe_names(), "commands": describe_commands(app)}


def as_json(interface):
    """One line for each entry, so that two releases can be compared with diff."""
    sections = []
    for section, entries in interface.items():
        lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
        sections.append(f' "{section}": {{\n' + ",\n".join(lines) + "\n }")
    return "{\n" + ",\n".join(sections) + "\n}"


if __name__ == "__main__":
    print(as_json(describe_interface()))
