"""Every error survives pickling, as it must to leave a worker of a user's process pool."""

import pickle
import pkgutil
from importlib import import_module

import pytest

import mcwc_search
from mcwc_search import McwcError, TooFewWordsError, codebook


def kinds_below(kind):
    return [kind, *(below for child in kind.__subclasses__() for below in kinds_below(child))]


def test_every_kind_of_error_is_unpickled_whatever_its_constructor_takes():
    for module in pkgutil.walk_packages(mcwc_search.__path__, "mcwc_search."):
        if module.name != "mcwc_search.__main__":
            import_module(module.name)
    for kind in kinds_below(McwcError):
        error = kind.__new__(kind, "the cause")
        error.add_note("a note")
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), copy.args, copy.__notes__) == (kind, ("the cause",), ["a note"])


def test_too_few_words_keeps_its_figures():
    with pytest.raises(TooFewWordsError) as caught:
        codebook("A(7,4,3)", 8)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.status, copy.spec, copy.largest) == ("infeasible", "A(7,4,3)", 7)
    assert str(copy) == str(caught.value)
