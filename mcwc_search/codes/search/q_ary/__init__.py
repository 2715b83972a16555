"""The search for q-ary codes, M(m,q,2d,1), among the unions of cosets of additive codes."""
