"""Permutation groups on the positions of a code: listing them, and drawing them at random."""
