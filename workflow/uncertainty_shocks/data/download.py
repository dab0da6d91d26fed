"""A file of a dataset that comes from outside: where to look for it, and which bytes a run uses."""

from dataclasses import dataclass
from pathlib import PurePosixPath


@dataclass
class Download:
    file: str  # as config/sources.csv names it
    url: str  # an address, or an absolute path
    in_mirror: str  # a path, or for a live file a pattern
    mirror: str | None
    live: bool = False
    revised_url: str | None = None
    data_of: str | None = None  # the manifest that says which bytes to use
    sha256: str | None = None  # a live file has none until it is fetched
    origin: str = ""  # where a live file came from,
    retrieved: str = ""  # and on which day

    @property
    def asked(self) -> dict[str, str]:
        """A live file is fetched once for each of these."""
        return {"url": self.url, "in_mirror": self.in_mirror}


def key_of(file: str) -> str:
    """The file's name under `urls`. It has no suffix, as --config splits a key at each dot."""
    return str(PurePosixPath(file).with_suffix("")).removeprefix("latest/")


def is_address(place: str) -> bool:
    return place.lower().startswith(("http://", "https://"))
