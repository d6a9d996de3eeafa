"""Creating rosters and their versions, and changing a draft by hand."""
