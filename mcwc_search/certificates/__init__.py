"""A checked code with its upper bound: making one, saving it as JSON, and verifying that."""
