"""How dates are written. Django picks the package of the active language."""
