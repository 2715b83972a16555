"""The list of commands. Only the one that is called is loaded, which keeps its start short."""

from typing import NamedTuple


class Command(NamedTuple):
    """The function `name` in the file `module` of this folder."""

    name: str
    module: str
    summary: str
    examples: list[str]
    """Each is what follows the name."""


BY_TASK = {
    "Get a code, or learn how large it can be": [
        Command("bounds", "bounding", "List the upper and lower bounds.", ['"M(2,8,6,3)"']),
        Command(
            "search",
            "code_search",
            "Give our largest code, and search for a larger one.",
            ['"A(16,4,4)" --size 100 -o code.json', '"A(22,10,9)" --time-limit 10 -o code.json'],
        ),
        Command(
            "codebook",
            "codebooks",
            "Give N named words that use each position evenly.",
            ['"A(16..40,4,4)" --names genes.txt -o book.csv', '"M(6,8,8,1)" --size 384'],
        ),
        Command(
            "explain",
            "explaining",
            "Say how our code is built, and why none passes the bound.",
            ['"A(26,6,5)"', "1001 1501"],
        ),
        Command(
            "table",
            "tabulating",
            "Print the best bounds that we have, for ranges of parameters.",
            ['"M(2,6..12,4..10,3)"', "all -o atlas.html"],
        ),
        Command("rates", "rates", "Tabulate two asymptotic rates.", ["--omega 0.25 -o rates.png"]),
    ],
    "Check, convert and draw files": [
        Command(
            "verify",
            "reading",
            "Check certificates, or anyone's code files.",
            ["code.json", 'words.txt --as "A(21,10,7)"'],
        ),
        Command(
            "export",
            "reading",
            "Check a file, and write its words or proof in another format.",
            ["code.json --format bits -o code.txt"],
        ),
        Command(
            "show",
            "reading",
            "Check a file, and draw its square or its words.",
            ["square.json", "square.json -o square.svg"],
        ),
    ],
    "Two parts of weight 2 at distance 6, and their squares": [
        Command(
            "certify",
            "weight_four",
            "Assemble and check an optimal code for T(2,N1;2,N2;6).",
            ["167 333 -o code.json"],
        ),
        Command(
            "sas",
            "squares",
            "Search for a skew almost-resolvable square (SAS or SAS*).",
            ["9 17 -o square.json"],
        ),
        Command("hsas", "squares", "Search for an SAS with a hole (HSAS).", ["11 21 --hole 3 5"]),
        Command(
            "sfs",
            "squares",
            "Search for a skew frame-resolvable square (SFS).",
            ['"(4,2)^3 (2,2)^2"'],
        ),
        Command(
            "theorem", "weight_four", "Check the finite part of the proof of optimality.", [""]
        ),
    ],
    "Long runs and other solvers": [
        Command(
            "improve",
            "improving",
            "Search many parameters, and keep each gain. A rerun goes on.",
            ['"A(29,8..10,5..7)" --results mine --total-time 600'],
        ),
        Command(
            "ingredients",
            "batch",
            "Solve lists of squares into a folder. A rerun goes on.",
            ["instances/paper.toml --results out"],
        ),
        Command(
            "sweep",
            "batch",
            "Certify T(2,n1;2,n2;6) for all odd n1 <= n2 < 2*n1 up to N.",
            ["--max-n1 201 -o table.csv --map map.svg"],
        ),
        Command(
            "solution",
            "solutions",
            "Turn another SAT solver's answer into a checked certificate.",
            ["model.cnf answer.txt -o code.json"],
        ),
        Command("prepare", "preparing", "Compile every search ahead, so that none waits.", [""]),
    ],
}
COMMANDS = [command for commands in BY_TASK.values() for command in commands]
