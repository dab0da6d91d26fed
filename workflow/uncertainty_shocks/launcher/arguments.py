"""Sort a command line into config, targets and Snakemake's own flags, in whatever order they came."""

from argparse import ArgumentParser
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.home import HOME
from uncertainty_shocks.launcher.workarounds import option_named

# Flags whose values are rules or files of the workflow, so that a target after one belongs to it.
TAKE_TARGETS = {"forcerun", "until", "omit_from", "prioritize", "allowed_rules", "cleanup_metadata", "report"}


@dataclass
class Request:
    config_files: list[str] = field(default_factory=list)
    config_entries: list[str] = field(default_factory=list)
    directory: str | None = None
    rest: list[str] = field(default_factory=list)


def take_config(words: list[str]) -> Request:
    request, queue = Request(), deque(words)
    while queue:
        word = queue.popleft()
        flag, attached, value = word.partition("=")
        if flag not in ("--config", "-C", "--configfile", "--configfiles", "--directory", "-d"):
            request.rest.append(word)
            continue
        if attached:
            queue.appendleft(value)
        if not queue or queue[0].startswith("-") or (flag in ("--config", "-C") and "=" not in queue[0]):
            raise InputError(
                f"{flag} needs {'key=value' if flag in ('--config', '-C') else 'a path'} after it."
            )
        if flag in ("--directory", "-d"):
            request.directory = queue.popleft()
        elif flag in ("--config", "-C"):
            while queue and "=" in queue[0] and not queue[0].startswith("-"):
                request.config_entries.append(queue.popleft())
        else:
            request.config_files.append(queue.popleft())
            while (
                queue
                and queue[0].endswith((".yaml", ".yml", ".json"))
                and not queue[0].endswith("manifest.json")
            ):
                request.config_files.append(queue.popleft())
    return request


def split_targets(
    words: list[str], parser: ArgumentParser, is_target: Callable[[str], bool]
) -> tuple[list[str], list[str]]:
    """The targets, and the flags with their values. A shipped profile's name becomes its path."""
    targets: list[str] = []
    flags: list[str] = []
    room, takes_targets, option = 0, False, None
    for word in words:
        if word == "--":
            room = 0
        elif word.startswith("-"):
            flag, attached, value = word.partition("=")
            action = option_named(parser, flag)
            if action is None and not word.startswith("--"):  # as in -nc 4
                action = option_named(parser, f"-{word[-1]}")
            option, count = (action.dest, action.nargs) if action else (None, 0)
            room = count if isinstance(count, int) else len(words) if count in ("*", "+") else 1
            room *= not attached
            takes_targets = count is None or option in TAKE_TARGETS
            flags.append(f"{flag}={_profile(value)}" if attached and option == "profile" else word)
        elif room and (takes_targets or not is_target(word)):
            room -= 1
            flags.append(_profile(word) if option == "profile" else word)
        else:
            room = 0
            targets.append(word)
    return targets, flags


def _profile(name: str) -> str:
    shipped = [HOME / name, HOME / "profiles" / name]
    if Path(name).is_file() or any(Path(name).glob("*.yaml")):
        return name
    return str(next((path for path in shipped if (path / "config.yaml").is_file()), name))
