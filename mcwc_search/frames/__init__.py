"""The recursive constructions: weighting a GDD gives a frame, and filling that gives a code."""
