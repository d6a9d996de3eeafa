"""Spreadsheets into a team, and out of it. `rosters.sheets` reads and writes the files."""
