"""Rebuilding atlas entries as a future NumPy or Python might, whose seeds give other numbers.

This runs in a new process, since this one has cached what it built with today's numbers.
"""

import hashlib
import json
import random
import subprocess
import sys
from pathlib import Path

import numpy as np


def rebuilt(folder, specs):
    """The name of each entry and digests of its words, once it has been built and checked."""
    from mcwc_search.atlas.reader import Atlas
    from mcwc_search.core.parameters import Parameters
    from mcwc_search.core.parts import Cell

    atlas, found = Atlas([Path(folder)]), {}
    for spec in specs:
        offer = atlas.offer(Cell.of(Parameters.parse(spec)))
        assert offer.size == atlas.files("codes")[0].lines[spec].value
        found[spec] = {"name": offer.name, "words": _digest(offer.build().words)}
        if offer.witness:
            found[spec]["witness"] = _digest(offer.witness().develop())
    assert not atlas.damage
    return found


def rebuilt_under_other_streams(folder, specs, may_search=True):
    """Without `may_search`, an entry fails if it draws from our own frozen stream."""
    question = json.dumps([str(folder), list(specs), may_search])
    ran = subprocess.run([sys.executable, __file__], input=question, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


def _digest(words):
    return hashlib.sha256(words.astype("<i8").tobytes()).hexdigest()[:16]


class _OtherRandom(random.Random):
    def seed(self, a=None, version=2):
        super().seed(f"another stream for {a}")


def _other_generator(seed=None):
    return np.random.Generator(np.random.Philox(seed))


def _refuse(_):
    raise AssertionError("an entry was rebuilt by a random search")


if __name__ == "__main__":
    folder, specs, may_search = json.load(sys.stdin)
    random.Random, np.random.default_rng = _OtherRandom, _other_generator
    if not may_search:
        from mcwc_search.core.frozen_random import FrozenRandom

        FrozenRandom.__init__ = _refuse
    json.dump(rebuilt(folder, specs), sys.stdout)
