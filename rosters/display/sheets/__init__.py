"""What the pages show of imports and exports."""
