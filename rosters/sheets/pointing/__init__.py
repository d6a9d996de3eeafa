"""Reading a sheet by where the user says that things are."""
