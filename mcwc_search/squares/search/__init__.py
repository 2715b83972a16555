"""The search for a square: its cyclic groups, its Boolean models and their schedule."""
