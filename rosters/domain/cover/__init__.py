"""Covering an absence at short notice: asking somebody in, an open shift, or outside cover."""
