"""What a company sets up: teams, workers, rule sets, demand and logins."""
