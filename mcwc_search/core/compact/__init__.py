"""The short forms of a code, which rebuild its words. The checks see only the result."""
