"""Jobs: building a problem, running the solver in a worker, and using its result."""
