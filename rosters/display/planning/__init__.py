"""What the pages say of a plan: whether there can be one, its progress, and why there is none."""
