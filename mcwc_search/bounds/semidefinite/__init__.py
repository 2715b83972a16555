"""Finding the factors that `checks/semidefinite.py` turns into a bound. Only this needs SciPy."""
