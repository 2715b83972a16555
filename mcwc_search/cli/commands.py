"""The list of commands. Only the one that is called is loaded, which keeps its start short."""

from typing import NamedTuple


class Command(NamedTuple):
    """The function `name` in the file `module` of this folder."""

    name: str
    module: str
    summary: str
    example: str


BY_TASK = {
    "Codes for any parameters": [
        Command(
            "bounds",
            "bounding",
            "List every upper and lower bound, and mark the best.",
            'bounds "M(3,6,6,3)"',
        ),
        Command(
            "search",
            "code_search",
            "Construct or find the largest code possible. Ctrl-C keeps the best so far.",
            'search "A(16,6,6)" --time-limit 10 -o code.json',
        ),
        Command(
            "explain",
            "explaining",
            "Print the construction that search or certify follows.",
            'explain "A(26,6,5)"; mcwc-search explain 1001 1501',
        ),
        Command(
            "table",
            "tabulating",
            "Print the best known lower and upper bounds for many cells.",
            'table "M(2,6..12,4..10,3)"; mcwc-search table all -o atlas.html',
        ),
        Command(
            "improve",
            "improving",
            "Search the open cells of the atlas, and keep each larger code. A rerun goes on.",
            'improve "A(29,8..10,5..7)" --results mine --total-time 600',
        ),
        Command(
            "rates",
            "rates",
            "Tabulate the concatenation and Gilbert-Varshamov rates.",
            "rates --omega 0.25 --plot rates.png",
        ),
    ],
    "Files": [
        Command(
            "verify",
            "reading",
            "Check certificates, or anyone's code files. Without --as, infer their parameters.",
            'verify code.json; mcwc-search verify words.txt --as "A(21,10,7)"',
        ),
        Command(
            "export",
            "reading",
            "Write a file's words, or its proof, in another format. It is checked first.",
            "export code.json --format blocks -o code.txt",
        ),
        Command(
            "show",
            "reading",
            "Check a file and draw its square, in the terminal or as SVG.",
            "show square.json -o square.svg",
        ),
        Command(
            "solution",
            "solutions",
            "Turn another SAT solver's answer to a dumped model into a checked certificate.",
            "solution model.cnf answer.txt -o code.json",
        ),
    ],
    "The paper's T(2,n1;2,n2;6) and its squares": [
        Command(
            "certify",
            "weight_four",
            "Assemble and check an optimal code for T(2,N1;2,N2;6).",
            "certify 167 333 -o code.json",
        ),
        Command(
            "sas",
            "squares",
            "Search for the SAS or SAS* on N1 points and N2 rows. Either order will do.",
            "sas 9 17 --engine cnf -o square.json",
        ),
        Command(
            "hsas",
            "squares",
            "Search for an HSAS on N1 points and N2 rows.",
            "hsas 11 21 --hole 3 5",
        ),
        Command("sfs", "squares", "Search for an SFS of this type.", 'sfs "(4,2)^3 (2,2)^2"'),
        Command(
            "ingredients",
            "batch",
            "Solve lists of squares into a folder. What is there and checks out is kept.",
            "ingredients instances/paper.toml --results out",
        ),
        Command(
            "sweep",
            "batch",
            "Certify every admissible pair up to a limit.",
            "sweep --max-n1 201 -o table.csv --map map.svg",
        ),
        Command(
            "theorem",
            "weight_four",
            "Check the finite part of the proof, and print the theorem.",
            "theorem",
        ),
    ],
}
COMMANDS = [command for commands in BY_TASK.values() for command in commands]
