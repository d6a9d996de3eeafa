"""Rosters: a mark for each person and day, in whichever shape the sheet has them."""
