"""Who is in, who is away and what is short, for many teams at once."""
