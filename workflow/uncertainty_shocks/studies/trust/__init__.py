"""Which method to trust."""
