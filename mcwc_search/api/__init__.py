"""The commands as functions: this layer joins search, assembly and certificates."""
