"""What a roster's page shows: its grid, its figures and its approval."""
