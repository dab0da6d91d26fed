"""The commands that build nothing. Each module has its `USAGE`, and `run(plan, words)`."""

from uncertainty_shocks.launcher.commands import clean, listing, status

COMMANDS = {"list": listing, "status": status, "clean": clean}
