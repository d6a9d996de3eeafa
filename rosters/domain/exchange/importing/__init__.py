"""From a sheet's reading to a team's data, all or nothing."""
