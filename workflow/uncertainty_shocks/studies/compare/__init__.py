"""The schemes side by side."""
