"""The public API, which `mcwc_search` exposes.

A name that is listed here must keep working in every later release, so add one with care.
"""

from mcwc_search.analysis.classification import Classification, CodeClass
from mcwc_search.api.analysing import Analysis, analyse, classify, equivalent
from mcwc_search.api.assembling import fill_frame, fill_hole, inflate, weight_gdd
from mcwc_search.api.bounding import Bound, Bounds, compute_bounds
from mcwc_search.api.certifying import certify, explain
from mcwc_search.api.checking import check_code, check_square
from mcwc_search.api.code_search import search_code
from mcwc_search.api.codebooks import codebook
from mcwc_search.api.decoding import decode
from mcwc_search.api.explaining import explain_code
from mcwc_search.api.exporting import export
from mcwc_search.api.searching import search_square
from mcwc_search.api.tables import table
from mcwc_search.api.verifying import verify
from mcwc_search.bounds.rates import concatenation_rate, gilbert_varshamov_rate
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.certificates.results import SearchResult
from mcwc_search.codebooks.book import Codebook
from mcwc_search.codebooks.shortest import TooFewWordsError
from mcwc_search.codes.constructions.concatenation import concatenate
from mcwc_search.codes.constructions.decomposition import (
    code_from_decomposition,
    find_decomposition,
)
from mcwc_search.codes.constructions.from_designs import code_from_design
from mcwc_search.codes.derivations.conversion import carry
from mcwc_search.codes.derivations.reduction import complement, reorder
from mcwc_search.codes.derivations.rules.juxtapose import juxtapose
from mcwc_search.codes.derivations.rules.lengthen import lengthen
from mcwc_search.codes.derivations.rules.merge import merge
from mcwc_search.codes.derivations.rules.product import direct_product
from mcwc_search.codes.derivations.rules.puncture import puncture
from mcwc_search.codes.derivations.rules.puncture_twice import puncture_twice
from mcwc_search.codes.derivations.rules.shorten import shorten
from mcwc_search.codes.derivations.rules.split import split
from mcwc_search.core.code import Code
from mcwc_search.core.decoding import Decoding
from mcwc_search.core.errors import InputError, InvalidError, McwcError
from mcwc_search.core.holes import HoleType, HoleyCode
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.designs.gdd import GDD, check_gdd, transversal_design
from mcwc_search.designs.mds_codes import reed_solomon
from mcwc_search.designs.resolvable import (
    ResolvableDesign,
    affine_design,
    check_design,
    one_factorisation,
)
from mcwc_search.engines.options import SearchOptions
from mcwc_search.squares.assembly.planner import Plan, plan_code

__all__ = [
    "GDD",
    "Analysis",
    "Bound",
    "Bounds",
    "Certificate",
    "Classification",
    "Code",
    "CodeClass",
    "Codebook",
    "Decoding",
    "HoleType",
    "HoleyCode",
    "InputError",
    "InvalidError",
    "McwcError",
    "Parameters",
    "Plan",
    "Progress",
    "ResolvableDesign",
    "SearchOptions",
    "SearchResult",
    "Square",
    "SquareSpec",
    "TooFewWordsError",
    "affine_design",
    "analyse",
    "carry",
    "certify",
    "check_code",
    "check_design",
    "check_gdd",
    "check_square",
    "classify",
    "code_from_decomposition",
    "code_from_design",
    "codebook",
    "complement",
    "compute_bounds",
    "concatenate",
    "concatenation_rate",
    "decode",
    "direct_product",
    "equivalent",
    "explain",
    "explain_code",
    "export",
    "fill_frame",
    "fill_hole",
    "find_decomposition",
    "gilbert_varshamov_rate",
    "inflate",
    "juxtapose",
    "lengthen",
    "merge",
    "one_factorisation",
    "plan_code",
    "puncture",
    "puncture_twice",
    "reed_solomon",
    "reorder",
    "search_code",
    "search_square",
    "shorten",
    "split",
    "table",
    "transversal_design",
    "verify",
    "weight_gdd",
]
