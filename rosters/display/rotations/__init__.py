"""What the pages show of a rotation."""
