"""Upper bounds by exhaustive search. models/exhaustion.md says why no code is missed."""
