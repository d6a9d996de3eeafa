"""What takes several people or several steps: approval, swaps, and leave with its repair."""
