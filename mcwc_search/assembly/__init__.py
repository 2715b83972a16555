"""The planner, GDD weighting, frame filling and the ingredient store."""
