"""Write assembler.toml from the planner, which knows what it takes from the store."""

from pathlib import Path

from mcwc_search.core.files import write_text
from mcwc_search.squares.assembly.planner import required_ingredients
from mcwc_search.squares.instance_lists import list_text

HEADER = "# Every square that the assembler needs. `make lists` writes this file.\n\n"

if __name__ == "__main__":
    write_text(
        Path(__file__).with_name("assembler.toml"), HEADER + list_text(required_ingredients())
    )
