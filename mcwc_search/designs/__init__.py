"""Fields, groups, block designs and codes of any weights: what the constructions are made from."""
