"""Rotations: designing or typing one, placing people on it, and putting it to use."""
