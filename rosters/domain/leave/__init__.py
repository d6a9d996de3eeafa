"""Leave, wishes and required days, and which days of a leave are charged."""
