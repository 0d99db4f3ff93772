"""What lies inside words and tokens."""
