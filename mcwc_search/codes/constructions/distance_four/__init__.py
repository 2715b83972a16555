"""Codes of distance 4, in which no two words differ by one swap inside one part."""
