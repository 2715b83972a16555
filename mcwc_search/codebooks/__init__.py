"""Chooses and names words of a code, so that each position is used about equally often."""
