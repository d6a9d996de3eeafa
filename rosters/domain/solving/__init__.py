"""Jobs: building a problem, running the solver in a Celery worker, and using its result."""
