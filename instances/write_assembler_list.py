"""Write the list of the squares that the assembler needs. `make lists` runs this."""

import argparse
from pathlib import Path

from mcwc_search.core.files import write_text
from mcwc_search.squares.assembly.planner import required_ingredients
from mcwc_search.squares.instance_lists import list_text

HEADER = "# Every square that the assembler needs. `make lists` writes this file.\n\n"

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="the TOML file to write")
    write_text(parser.parse_args().path, HEADER + list_text(required_ingredients()))
