"""Why no roster exists."""
