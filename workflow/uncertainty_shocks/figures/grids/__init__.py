"""What a grid shows."""
