"""The scorecard, the manifest and the report."""
