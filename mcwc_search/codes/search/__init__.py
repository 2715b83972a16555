"""The search for any parameters: groups, word orbits and the strategies."""
