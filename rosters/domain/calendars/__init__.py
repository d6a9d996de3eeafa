"""What holds on each date: holidays, demand, closed days, and the lines of rosters."""
