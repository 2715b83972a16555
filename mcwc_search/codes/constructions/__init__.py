"""Families of codes for any parameters, and the planner that chooses among them."""
