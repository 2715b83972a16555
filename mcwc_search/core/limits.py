"""Every limit past which something is refused. docs/limits.md states them for users."""

from mcwc_search.core.errors import InputError

# Parameters, and what a command may be asked.
LENGTH = 10**12
PARTS = 1_000
WORD_WEIGHT = 100_000
JOBS = 1024
SWEEP_N1 = 2_001
PATTERN_CELLS = 20_000
UNSTORED_CELLS = 500
SVG_ROWS = 400
CODEBOOK_BITS = 2**25
# As starfish's JSON, a book takes some 28 bytes for each 1.
CODEBOOK_BYTES = 32 * CODEBOOK_BITS
CLASHES = 200_000

# Files.
FILE_BYTES = 32 * 2**20
FILE_LINES = 1_100_000
FILE_POSITIONS = 8_000_000
JSON_VALUES = 5_000_000
JSON_BRACKETS = 500_000
NESTING = 32
NUMBER_DIGITS = 100
LIST_BYTES = 2**19
LIST_ENTRIES = 50_000
DESIGN_BYTES = 2**22
MODEL_BYTES = 2**30
MODEL_LINE = 2**27
MODEL_COMMENTS = 5_000_000
MODEL_VARIABLES = 20_000_000

# The words of a certificate: listed, as orbits, by a recipe or by a witness.
LISTED_WORDS = 100_000
LISTED_POSITIONS = 4_000_000
DEVELOPED_WORDS = 20_000_000
DEVELOPED_POSITIONS = 4 * DEVELOPED_WORDS
TABULATED_LENGTH = 1_000_000
BUILT_WORDS = 210_000_000
RECIPE_STEPS = 500
RECIPE_WORDS = 3 * BUILT_WORDS
INGREDIENT_WORDS = 10 * LISTED_WORDS
WITNESSED_WORDS = 10_000_000
CODE_BYTES = 256 * 2**20
WITNESS_STEPS = 50_000
WITNESS_DEPTH = 100
WITNESS_BYTES = 5 * CODE_BYTES
WITNESS_WORK = 2 * 10**9
SUM_WORK = 5 * 10**8
SUMMED_WEIGHT = 100
SUM_BITS = 62

# The check of the words.
SORTED_SUBSETS = 400_000_000
COMPARED_BITS = 320_000_000
COMPARED_BYTES = 8 * 10**10

# Upper bounds.
SPACE_BITS = 10_000
BOUND_BITS = 14_000
JOHNSON_STEPS = 100_000
LP_VARIABLES = 400
LP_WEIGHT = 100
DUAL_BITS = 100_000
SDP_WEIGHT = 32
SDP_WORDS = 2**64
SDP_SHAPES = 1_000_000
SDP_ROWS = 256
SDP_VARIABLES = 6_000
SDP_ENTRIES = 500_000
SDP_BLOCKS = 5_000
SDP_WORK = 10**8
FACTOR_BITS = 300
COUNTER_VARIABLES = 300_000
PROOF_BYTES = 2 * 2**20
EXHAUSTED_LENGTH = 62
EXHAUSTED_WORDS = 2**22
EXHAUSTED_SIZE = 300
EXHAUSTION_WORK = 2 * 10**10

# Groups.
GROUP_ORDER = 100_000
PERMUTED_LENGTH = 10_000
GENERATORS = 1_000
EXPANSION_WORK = 20_000_000

# Designs and derivations.
FIELD_ORDER = 2**16
TABULATED_ORDER = 1024
TD_POINTS = 9 * 2**24
AFFINE_DIMENSION = 24
DESIGN_POINTS = 5_000
DESIGN_PAIRS = 10**8
CYCLIC_VERTICES = 1_000
DELETIONS = 2_000
SPLIT_BITS = 100_000_000
PRODUCT_POSITIONS = 100_000_000

# The reach of the constructions.
# Pairs of classes to combine, and the weight of a part. Past them sums are nearly as good.
CLASS_PAIRS = 250_000
COLOURED_WEIGHT = 20
# The product of a part's weight and length up to which cutting it is quick enough for `bounds`.
CUT_AREA = 800
# A logarithm is found by walking through the whole group.
SUM_CLASSES = 300_000
# Trial division finds the next prime power quickly up to here.
LABELLED_LENGTH = 10**6
# The most words that the greedy code chooses from. Its work grows almost as their square.
GREEDY_WORDS = 20_000
# A unital is cut from a plane of order q^2, which is too large to list past this q.
UNITAL_ORDER = 13
# A larger matrix has more ones than a certificate lists.
HADAMARD_ORDER = 2_000
# Longer codes are slow to factor and to reduce, and have more words than can be listed.
BLOCK_CODE_LENGTH = 1_024

# The search for a square.
SQUARE_POSITIONS = 20_000
TABLE_ENTRIES = 60_000_000
MODEL_CLAUSES = 8_000_000

# The search for a code, and its Kramer-Mesner model.
SEARCHED_LENGTH = 1_000
CYCLIC_GROUPS = 40
MODEL_ORBITS = 200_000
MODEL_SUBSETS = 4_000_000
CLIQUE_ORBITS = 4_000
COUNTER_CELLS = 4_000_000
LISTED_SHORT_WORDS = 10**9
LISTED_LONG_WORDS = 10**7


def require_within(what: str, amount: int, limit: int) -> None:
    """Refuse an amount past its limit, naming both."""
    if amount > limit:
        shown = f"{amount:,}" if amount < 10**30 else "over 10^30"
        raise InputError(f"{what}: {shown} is past the limit of {limit:,}")
