"""`run` in a small checkout, with fake Pythons that record their calls and install nothing."""

import shutil
import subprocess
import sys
import tomllib

import pytest

from running import CHECKOUT, command

# Programs given by -c run for real, under the fake version, and flock has the rule of NFS.
PRELUDE = """
import fcntl, os, sys
sys.version_info = tuple(map(int, sys.argv[1].split(".")))
def flock(file, how, real=fcntl.flock):
    if "NO_LOCKS" in os.environ or fcntl.fcntl(file, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
        raise OSError
    real(file, how)
fcntl.flock = flock
exec(sys.argv[2])
"""
FAKE = """#!/bin/sh
[ "$1" = -c ] && exec "$REAL" -IS -c "$PRELUDE" VERSION "$2"
echo "VERSION $*" >>"$CALLS"
case "$*" in
"-m venv --clear "*) sleep "${DELAY:-0}"; rm -rf "$4"; mkdir -p "$4/bin"; cp "$0" "$4/bin/python" ;;
*"${FAILS:-nothing fails}"*) exit 1 ;;
"-P -m uncertainty_shocks"*) echo "launched by VERSION" ;;
esac
"""
TOOLS = ("awk", "bash", "cat", "cksum", "cp", "dirname", "mkdir", "rm", "sleep")


class Machine:
    def __init__(self, root):
        self.root, self.bin, self.checkout = root, root / "bin", root / "a checkout"
        self.bin.mkdir()
        (self.checkout / "envs").mkdir(parents=True)
        for name in ("run", "pyproject.toml", "envs/requirements.txt"):
            shutil.copy(CHECKOUT / name, self.checkout / name)
        for tool in TOOLS:
            (self.bin / tool).symlink_to(shutil.which(tool))
        self.program("uname", "#!/bin/sh\necho Darwin")
        self.program("readlink", f'#!/bin/sh\n[ $# = 1 ] && exec {shutil.which("readlink")} "$1"')
        self.python("python3", "3.12")

    def program(self, name, text):
        (self.bin / name).write_text(text)
        (self.bin / name).chmod(0o755)

    def python(self, name, version):
        self.program(name, FAKE.replace("VERSION", version))

    def start(self, script=None, **variables):
        fakes = {"PATH": self.bin, "CALLS": self.root / "calls", "REAL": sys.executable, "PRELUDE": PRELUDE}
        options = {"args": [script or self.checkout / "run", "lmn"], "env": fakes | variables}
        return subprocess.Popen(**command() | options, cwd=self.root)

    def run(self, script=None, succeeds=True, **variables):
        process = self.start(script, **variables)
        printed = process.communicate(timeout=60)[0]
        assert (process.returncode == 0) == succeeds, printed
        return printed

    def calls(self, containing):
        file = self.root / "calls"
        return [line for line in file.read_text().splitlines() if containing in line] if file.exists() else []

    def edit(self, name, old, new):
        text = (self.checkout / name).read_text()
        assert old in text
        (self.checkout / name).write_text(text.replace(old, new, 1))


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path.resolve())


@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"python3": "3.14", "python3.11": "3.11"}, "3.11"),
        ({"python3": "3.14", "python": "3.13"}, "3.13"),
        ({"python3": "3.11", "python3.13": "3.13"}, "3.11"),
        ({"python3": "3.9", "python3.12": "3.12", "python3.13": "3.13"}, "3.13"),
        ({"python3": "3.14", "python": "2.7"}, "3.14"),
    ],
)
def test_it_prefers_a_python_that_has_wheels(machine, pythons, chosen):
    for name, version in pythons.items():
        machine.python(name, version)
    printed = machine.run()
    assert f"launched by {chosen}" in printed
    assert ("C compiler" in printed) == (chosen == "3.14")


def test_it_says_when_every_python_is_too_old(machine):
    machine.python("python3", "3.10")
    assert "no Python 3.11" in machine.run(succeeds=False)
    assert machine.calls("") == []


def test_the_named_python_wins_but_replaces_no_install(machine):
    machine.python("my python", "3.14")
    assert "launched by 3.14" in machine.run(PYTHON=machine.bin / "my python")
    assert machine.run(PYTHON="my python") == "launched by 3.14\n"
    printed = machine.run(PYTHON="python3")
    assert "launched by 3.14" in printed and "To change, remove" in printed


@pytest.mark.parametrize("name", ["absent", "old", "uname"])
def test_a_bad_named_python_is_an_error(machine, name):
    machine.python("old", "3.10")
    assert f"PYTHON={name} is not" in machine.run(succeeds=False, PYTHON=name)
    assert machine.calls("") == []


def test_it_works_through_a_chain_of_links(machine):
    links = machine.root / "deep" / "links"
    links.mkdir(parents=True)
    (links / "relative").symlink_to("../../a checkout/run")
    (machine.root / "linked folder").symlink_to(links)
    (machine.bin / "shocks").symlink_to(machine.root / "linked folder" / "relative")
    machine.run("bin/shocks")
    machine.run()
    assert machine.calls("-m venv") == [f"3.12 -m venv --clear {machine.checkout}/.venv"]
    assert len(machine.calls("-m uncertainty_shocks lmn")) == 2


@pytest.mark.parametrize(
    ("name", "old", "new", "clears", "reinstalls"),
    [
        ("pyproject.toml", "line-length = ", "line-length = 1", False, False),
        ("pyproject.toml", 'description = "', 'description = "New. ', False, True),
        ("pyproject.toml", "[project.scripts]", '[project.scripts]\nnew = "a:b"', False, True),
        ("pyproject.toml", "dependencies = [", 'dependencies = ["new",', False, True),
        ("envs/requirements.txt", "numpy==", "numpy==1", True, True),
    ],
)
def test_only_a_new_lock_clears_the_environment(machine, name, old, new, clears, reinstalls):
    machine.run()
    machine.edit(name, old, new)
    machine.run()
    machine.run()
    assert len(machine.calls("-m venv")) == 1 + clears
    assert len(machine.calls("--editable")) == 1 + reinstalls


def test_builds_use_the_pinned_setuptools(machine):
    machine.run()
    calls = machine.calls("-m pip")
    assert all("--no-build-isolation" in call for call in calls)
    first = (machine.root / calls[0].partition("--require-hashes -r ")[2]).read_text()
    pin, *hashes = first.splitlines()
    assert pin.startswith("setuptools==") and hashes and all("--hash=" in line for line in hashes)


@pytest.mark.parametrize("step", ["requirements.txt", "--editable"])
def test_a_failed_install_is_tried_again(machine, step):
    assert "pip could not install" in machine.run(succeeds=False, FAILS=step)
    machine.run()
    assert len(machine.calls(step)) == 2 and len(machine.calls("-m uncertainty_shocks")) == 1


def test_runs_that_start_together_install_once(machine):
    runs = [machine.start(DELAY="1") for _ in range(3)]
    assert all("launched by" in run.communicate(timeout=60)[0] for run in runs)
    assert len(machine.calls("-m venv")) == len(machine.calls("--editable")) == 1


def test_it_warns_where_there_are_no_locks(machine):
    printed = machine.run(NO_LOCKS="1")
    assert "has no locks" in printed and "launched by" in printed


@pytest.mark.parametrize("system", ["MINGW64_NT-10.0-22631", "MSYS_NT-10.0", "CYGWIN_NT-10.0"])
def test_on_windows_it_says_to_use_wsl(machine, system):
    machine.program("uname", f"#!/bin/sh\necho {system}")
    assert "use WSL" in machine.run(succeeds=False)
    assert machine.calls("") == []


def test_on_windows_the_installed_command_says_to_use_wsl():
    scripts = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["scripts"]
    module = scripts["uncertainty-shocks"].partition(":")[0]
    program = f"import sys; sys.platform = 'win32'; sys.modules['fcntl'] = None; import {module}"
    run = subprocess.run(**command() | {"args": [sys.executable, "-c", program]})
    assert run.returncode == 1 and "use WSL" in run.stdout and "Traceback" not in run.stdout
