"""Optimal codes of weight four and distance six, from stored squares by weighting and filling."""
