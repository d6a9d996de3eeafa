"""What shifts add to a roster's inputs: hours, rest, nights, and people who are kept apart."""
