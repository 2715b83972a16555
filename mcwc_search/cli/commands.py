"""The list of commands, with the summary and the examples that the help shows for each.

To add a command, write a function of that name in a file of this folder, and list it here. A
command's file is imported only when the command is called, which keeps every start short.
"""

from typing import NamedTuple


class Command(NamedTuple):
    """A command, which is the function `name` in the file `module` of this folder."""

    name: str
    module: str
    summary: str
    examples: list[str]
    """Each example is the part of a command line that follows the command's name."""


BY_TASK = {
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
            ["9 17 -o square.json", "9 17 --engine cpsat"],
        ),
        Command(
            "hsas",
            "squares",
            "Search for an SAS with a hole (HSAS).",
            ["11 21 --hole 3 5"],
        ),
        Command(
            "sfs",
            "squares",
            "Search for a skew frame-resolvable square (SFS).",
            ['"(4,2)^3 (2,2)^2"'],
        ),
        Command(
            "theorem",
            "theorems",
            "Check the finite part of the theorem on T(2,n1;2,n2;6).",
            ["", "--results out", "--weight 5"],
        ),
    ],
    "Get a code with any parameters, or learn how large it can be": [
        Command(
            "bounds",
            "bounding",
            "List the upper and lower bounds on the size of a code.",
            ['"M(2,8,6,3)"'],
        ),
        Command(
            "search",
            "code_search",
            "Build our largest code, and search for a larger one.",
            ['"A(16,4,4)" --size 100 -o code.json', '"A(22,10,9)" --time-limit 10 -o code.json'],
        ),
        Command(
            "codebook",
            "codebooks",
            "Choose and name words that use the positions evenly.",
            ['"A(16..40,4,4)" --names genes.txt -o book.csv', '"M(6,8,8,1)" --size 384'],
        ),
        Command(
            "decode",
            "decoding",
            "Find the word of a codebook that each read was meant to be.",
            ["book.csv reads.txt -o decoded.csv"],
        ),
        Command(
            "explain",
            "explaining",
            "Say how our code is built, and how the upper bound is proved.",
            ['"A(26,6,5)"', "1001 1501"],
        ),
        Command(
            "table",
            "tabulating",
            "Print our best bounds for ranges of parameters.",
            ['"M(2,6..12,4..10,3)"', "all -o atlas.html"],
        ),
        Command(
            "rates",
            "rates",
            "Compare two lower bounds on the asymptotic rate.",
            ["--omega 0.25 -o rates.png"],
        ),
    ],
    "Check, convert and draw files": [
        Command(
            "verify",
            "reading",
            "Check certificates, or any other files of words.",
            ["code.json", 'words.txt --as "A(21,10,7)"', "base-words.tex --group Z_3"],
        ),
        Command(
            "export",
            "reading",
            "Check a file, and write its words or proof in another format.",
            ["code.json --format bits -o code.txt", "code.json --format base-words -o code.tex"],
        ),
        Command(
            "show",
            "reading",
            "Check a file, and draw its square or its words.",
            ["square.json", "square.json -o square.svg"],
        ),
    ],
    "Study codes up to equivalence": [
        Command(
            "analyse",
            "analysing",
            "Find a code's distances, its strength and its automorphisms.",
            ["code.json"],
        ),
        Command(
            "equivalent",
            "analysing",
            "Find a permutation that takes one code to another.",
            ["code.json other.json", 'ours.txt theirs.txt --as "A(13,4,3)"'],
        ),
        Command(
            "classify",
            "analysing",
            "List all codes of a size up to equivalence, in small cases.",
            ['"A(13,4,3)" --size 26'],
        ),
    ],
    "Long runs and other solvers": [
        Command(
            "improve",
            "improving",
            "Search many parameters for larger codes, and store them.",
            ['"A(29,8..10,5..7)" --results mine --total-time 600'],
        ),
        Command(
            "ingredients",
            "batch",
            "Solve lists of squares, and store them in a folder.",
            ["instances/paper.toml --results out", "--weight 5 --results out"],
        ),
        Command(
            "sweep",
            "batch",
            "Certify T(2,n1;2,n2;6) for many pairs of lengths at once.",
            ["--max-n1 201 -o table.csv --map map.svg"],
        ),
        Command(
            "solution",
            "solutions",
            "Turn another SAT solver's answer into a checked certificate.",
            ["model.cnf answer.txt -o code.json"],
        ),
        Command(
            "prepare",
            "preparing",
            "Compile the searches now, so that no later command has to.",
            [""],
        ),
    ],
}
COMMANDS = [command for commands in BY_TASK.values() for command in commands]
