"""The choices that `init` makes for a first config, each with its reason."""
