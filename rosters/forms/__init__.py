"""Forms read and check input. They save nothing: that is for the domain."""
