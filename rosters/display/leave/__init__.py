"""What the pages show of leave, balances and cover."""
