"""Lists of staff, of leave and of demand, and telling them apart."""
