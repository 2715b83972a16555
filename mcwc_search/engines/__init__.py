"""What the searches run on: solvers, child processes, and the tabu search on pairs."""
