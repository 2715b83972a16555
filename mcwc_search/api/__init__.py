"""The commands as thin functions, which join the other folders, and the public names."""
