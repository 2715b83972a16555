"""Finding the best reason for an upper bound, which `checks` then recomputes; and the rates."""
