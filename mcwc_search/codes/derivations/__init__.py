"""Making a code for some parameters from codes for other parameters.

A *rule*, such as shortening, is one way to do that. A *step* is one use of a rule: it makes a code
for its *target* from codes for its *sources*. A *route* is several steps in a row. Valid codes give
a valid code, and the words that are kept stay in their order.

Start reading at `rule.py`, and then `rules/puncture.py`, which is a short example. `routes.py`
finds the routes to a target, for the planner and the atlas. `groupings.py` and `conversion.py`
take a code to parameters that may be far from its own.
To add a rule, see `rules/__init__.py`.

Throughout this folder, a *part* is a pair (w, n) of a weight and a length, and u is half the
distance. Targets and sources are *cells*: u together with *reduced* parts, which are sorted and
have 0 < w <= n/2. `reduction.py` takes a code to that form and back.
"""
