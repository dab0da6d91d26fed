"""The command `uncertainty-shocks`, which ./run starts."""

import os
import sys
from importlib.metadata import version
from pathlib import Path
from shlex import quote
from typing import NoReturn

from platformdirs import user_cache_dir

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.files import digest, write_json
from uncertainty_shocks.core.home import HOME, PACKAGE
from uncertainty_shocks.launcher.arguments import split_targets, take_config
from uncertainty_shocks.launcher.lock import lock_folder
from uncertainty_shocks.launcher.messages import print_errors
from uncertainty_shocks.launcher.user_config import read_user_config
from uncertainty_shocks.plan.build import REPORT_FILES, Plan, make_plan
from uncertainty_shocks.plan.config import shipped_papers

USAGE = """\
usage: uncertainty-shocks [TARGET ...] [--configfile FILE] [--config KEY=VALUE ...] [Snakemake's flags]
       uncertainty-shocks init FILE       write a config for a data file

Builds the targets on all cores, and prints the path of the report.
A target is a paper ({papers}), a model, an index or an output file.
With none, it builds all that the config key `build` lists.

  --configfile my.yaml                    your own data and models
  --config dataset=papers effort=paper    the authors' data and numbers of draws
  --config models.lmn_base.lags=12        one key of a shipped model
  --profile slurm                         submit the jobs to Slurm
  --cores 4                               use fewer cores
  -n                                      show what would run

Other flags go to Snakemake: see `snakemake --help`."""


def main() -> NoReturn:
    words = sys.argv[1:]
    if {"-h", "--help"} & set(words):
        print(USAGE.format(papers=", ".join(shipped_papers())))
        sys.exit(0)
    if "--version" in words:
        print(version("uncertainty-shocks"))
        sys.exit(0)
    try:
        sys.exit(init(words[1:]) if words[:1] == ["init"] else launch(words))
    except InputError as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command goes on from here.")


def init(words: list[str]) -> int:
    if len(words) != 1:
        raise InputError("init takes one data file, as in: init my_data.csv")
    from uncertainty_shocks.data.first_config import write_first_config

    path = write_first_config(words[0])
    program = "uncertainty-shocks" if HOME.is_relative_to(PACKAGE) else "./run"
    print(
        f"Wrote {path}. Check its variables and their order, then:\n{program} --configfile {quote(str(path))}"
    )
    return 0


def launch(words: list[str]) -> int:
    request = take_config(words)
    config = read_user_config(request.config_files, request.config_entries)
    if request.directory:
        Path(request.directory).mkdir(parents=True, exist_ok=True)
        os.chdir(request.directory)
    plan = make_plan(config)
    root = plan.settings.root

    # Snakemake takes a second to import, so a faulty config is refused first.
    from snakemake import cli
    from snakemake.exceptions import CliException

    from uncertainty_shocks.launcher.session import Session

    def is_target(word: str) -> bool:
        return word in plan.targets or word == "all" or Path(word).resolve().is_relative_to(root.resolve())

    parser = cli.get_argument_parser()
    parser.error = _refuse_flags  # in place of two pages of usage
    words, flags = split_targets(request.rest, parser, is_target)
    try:
        parser.parse_args(flags)
    except CliException as error:
        _refuse_flags(str(error))
    targets = [_spelling(plan, word) for word in words]
    lock_folder(root)
    # Cluster jobs start Snakemake again, and read the config from this file.
    config_file = root / ".cache" / "configs" / f"{digest(config)}.json"
    write_json(config_file, config)
    Session.launched = plan
    parser, arguments = cli.parse_args(
        [*targets, "--snakefile", str(HOME / "Snakefile"), "--configfile", str(config_file), *flags]
    )
    if arguments.executor not in (None, "local") and " " in sys.executable:
        sys.executable = _python_without_spaces()
    if arguments.cores is None and arguments.jobs is None:
        arguments.cores = cli.parse_cores("all")
    if not cli.args_to_api(arguments, parser):
        if not print_errors(root):
            print(
                f"\nError: the run stopped. Snakemake's message is above, and logs are in {root / 'logs'}.",
                file=sys.stderr,
            )
        return 1
    session = Session.current
    if session and session.workflow.executor_plugin and not arguments.dryrun:
        session.print_notes()
        for target in targets:
            if Path(target).is_file():
                print(f"Made: {target}")
        if "report" in session.needed:
            print(f"Report: {(root / 'report.html').absolute()}")
    return 0


def _python_without_spaces() -> str:
    """This Python through a link, since Snakemake does not quote its path in a cluster job."""
    link = Path(user_cache_dir("uncertainty-shocks"), "environments", digest(sys.prefix))
    if not link.is_symlink():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(sys.prefix)
    return str(link / Path(sys.executable).relative_to(sys.prefix))


def _refuse_flags(message: str) -> NoReturn:
    raise InputError(f"{message.rstrip('.')}. See --help.")


def _spelling(plan: Plan, word: str) -> str:
    """A target as the rules spell it."""
    if word == "all":
        return word
    if "/" not in word:
        plan.require_target(word, "target")
        return word
    root, path = plan.settings.root, Path(word).resolve()
    if not path.is_relative_to(root.resolve()):
        raise InputError(f"target: {word} is not under {root}. Set `dataset` and `results` to match it.")
    relative, known = path.relative_to(root.resolve()).as_posix(), [*plan.graph.producers, *REPORT_FILES]
    if relative not in known:
        raise InputError(f"target: no job makes {word}. {suggest(relative, known)}")
    return str(root / relative)
