"""The command, and all that talks to Snakemake."""

import sys

# Here, because the command's modules import fcntl, which Windows lacks.
if sys.platform == "win32":
    sys.exit("Error: on Windows, use WSL: run 'wsl --install', then install the project inside it.")
