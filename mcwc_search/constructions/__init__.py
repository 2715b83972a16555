"""The constructions of sections II and V, for any parameters."""
