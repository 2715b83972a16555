"""Short forms of a code, from which its words can be rebuilt.

- `cyclic.py`: base words under a cyclic group. Squares are stored in this form.
- `orbits.py`: base words under any permutation group. The atlas stores searched codes in this form.
- `symmetries.py` checks that permutations map a code to itself.
- `group_order.py` finds the order of the group that they generate.
- `masks.py`: each word as one integer.
- `witness.py`: a list of steps that makes millions of words. The other files named `witness_*`
  hold more kinds of step. Their JSON form is in `certificates/witness_json.py`.

A short form proves nothing. The folder `checks` is given only the rebuilt words.
"""
