"""What an employee sees of their own days."""
