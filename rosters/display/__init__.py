"""What the pages show, worked out from the domain. It changes nothing."""
