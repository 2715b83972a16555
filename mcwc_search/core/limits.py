"""The stated limits, in one place. docs/limits.md explains them."""

from mcwc_search.core.errors import InputError

LENGTH = 10**12
PARTS = 1_000
WORD_WEIGHT = 100_000
BUILT_WORDS = 210_000_000
LISTED_WORDS = 100_000
LISTED_POSITIONS = 4_000_000
DEVELOPED_WORDS = 20_000_000
FILE_BYTES = 32 * 2**20
FILE_LINES = 1_100_000
TABULATED_LENGTH = 1_000_000
FILE_POSITIONS = 8_000_000
JSON_VALUES = 5_000_000
NESTING = 32
NUMBER_DIGITS = 100
GROUP_ORDER = 100_000
PERMUTED_LENGTH = 10_000
PROOF_BYTES = 2 * 2**20
EXHAUSTED_LENGTH = 62
EXHAUSTED_WORDS = 2**22
EXHAUSTED_SIZE = 300
EXHAUSTION_WORK = 2 * 10**10
MODEL_BYTES = 2**30
MODEL_LINE = 2**27
MODEL_COMMENTS = 5_000_000
MODEL_VARIABLES = 20_000_000
RECIPE_STEPS = 500
WITNESSED_WORDS = 10_000_000
CODE_BYTES = 256 * 2**20
WITNESS_STEPS = 50_000
WITNESS_DEPTH = 100
WITNESS_BYTES = 5 * CODE_BYTES
WITNESS_WORK = 2 * 10**9
SUM_WORK = 5 * 10**8
SUMMED_WEIGHT = 100
SUM_BITS = 62
PATTERN_CELLS = 20_000
UNSTORED_CELLS = 500


def require_within(what: str, amount: int, limit: int) -> None:
    """Refuse an amount past its limit, naming both."""
    if amount > limit:
        shown = f"{amount:,}" if amount < 10**30 else "over 10^30"
        raise InputError(f"{what}: {shown} is past the limit of {limit:,}")
