"""The home page, and the ways from one page to another."""
