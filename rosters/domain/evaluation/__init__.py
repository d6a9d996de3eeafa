"""Judging a roster: its inputs are loaded as plain data, and its lines are checked against them."""
