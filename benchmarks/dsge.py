"""The third-order solution beside Dynare's, in CPU time. Needs Octave and Dynare: `apt install dynare`."""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.dsge.economy import Economy
from uncertainty_shocks.dsge.gertler_karadi import SYSTEM

REPEATS, COLD_STARTS = 10, 3
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
OURS_AGAIN = """
import pathlib, time, timeit
seconds = timeit.timeit(lambda: Economy({calibration}), timer=time.process_time, number={repeats})
pathlib.Path('seconds').write_text(str(seconds))
"""
DYNARE_AGAIN = f"""
dynare model noclearall nolog
seconds = zeros({REPEATS}, 1);
for repeat = 1:{REPEATS}
  start = cputime;
  [dr, info] = resol(0, M_, options_, oo_);
  seconds(repeat) = cputime - start;
  assert(info(1) == 0);
end
save('-v6', 'solution.mat', 'seconds', 'dr');
"""


def mod_file(economy: Economy) -> str:
    """The same equations, with a prefix on each name, since Dynare reserves some."""

    def spell(name: str, date: int) -> str:
        dated = f"z_{name}({date:+d})" if date else f"z_{name}"
        return f"exp({dated})" if name in SYSTEM.variables and name not in SYSTEM.in_levels else dated

    parameters = {**economy.calibration, **economy.constants}
    start = {k: v if k in SYSTEM.in_levels else float(np.log(v)) for k, v in economy.levels.items()}
    declared = {"var": SYSTEM.variables, "varexo": SYSTEM.shocks, "parameters": tuple(parameters)}
    statements = [
        *(f"{kind} {' '.join(f'z_{name}' for name in names)}" for kind, names in declared.items()),
        *(f"z_{name} = {value!r}" for name, value in parameters.items()),
        *("model", *SYSTEM.residuals(spell), "end"),
        *("steady_state_model", *(f"z_{name} = {value!r}" for name, value in start.items()), "end"),
        *("shocks", *(f"var z_{name} = 1" for name in SYSTEM.shocks), "end"),
        "stoch_simul(order=3, pruning, irf=0, nomoments, nofunctions, noprint, nograph)",
    ]
    return "".join(f"{statement};\n" for statement in statements)


def cpu_seconds(words: list[str], folder: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = os.environ | ONE_THREAD | {"NUMBA_CACHE_DIR": folder}
    run = subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)
    if run.returncode:
        sys.exit(f"{words[0]} failed:\n{run.stdout}{run.stderr}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def cold_seconds(words: list[str], files: dict[str, str]) -> float:
    """The median over runs that each start in a new folder, with nothing cached."""
    seconds = []
    for _ in range(COLD_STARTS):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in files.items():
                Path(folder, name).write_text(text)
            seconds.append(cpu_seconds(words, folder))
    return float(np.median(seconds))


def octave(script: str) -> list[str]:
    return ["octave-cli", "--quiet", "--no-history", "--eval", script]


def has_dynare() -> bool:
    probe = octave("exit(~exist('dynare'))")
    return bool(shutil.which(probe[0])) and subprocess.run(probe, capture_output=True).returncode == 0


def largest_gap(economy: Economy, rule: dict[str, np.ndarray]) -> float:
    """Between the two solutions' derivatives, each block relative to its largest entry."""
    g, rows = economy.solution, rule["order_var"].astype(int) - 1
    x = np.array([list(g.states).index(row) for row in rows if row in g.states])
    u = len(x) + np.arange(len(SYSTEM.shocks))
    blocks = {"ghs2": g.g_tt[rows], "ghxss": g.g_wtt[np.ix_(rows, x)], "ghuss": g.g_wtt[np.ix_(rows, u)]}
    for letters in "x", "u", "xx", "xu", "uu", "xxx", "xxu", "xuu", "uuu":
        tensor = (g.g_w, g.g_ww, g.g_www)[len(letters) - 1]
        blocks[f"gh{letters}"] = tensor[np.ix_(rows, *(x if letter == "x" else u for letter in letters))]
    return max(np.abs(v.ravel() - rule[k].ravel()).max() / np.abs(v).max() for k, v in blocks.items())


def main() -> None:
    calibration = checked({}, method_named("dsge").schema)["calibration"]
    script = f"from {Economy.__module__} import Economy; Economy({calibration})"
    timed = script + OURS_AGAIN.format(calibration=calibration, repeats=REPEATS)
    with tempfile.TemporaryDirectory() as folder:
        cold = cold_seconds([sys.executable, "-c", script], {})
        cpu_seconds([sys.executable, "-c", timed], folder)
        cached = cpu_seconds([sys.executable, "-c", script], folder)
        again = float(Path(folder, "seconds").read_text()) / REPEATS
        print(f"Ours: {cold:.2f} s from a cold start, {1000 * again:.1f} ms to solve again")
        if not has_dynare():
            print("Dynare is not installed, so nothing was compared. On Debian: apt install dynare")
            return
        economy = Economy(calibration)
        Path(folder, "model.mod").write_text(mod_file(economy))
        their_cold = cold_seconds(octave("dynare model nolog"), {"model.mod": mod_file(economy)})
        cpu_seconds(octave(DYNARE_AGAIN), folder)
        stored = loadmat(Path(folder, "solution.mat"), simplify_cells=True)
    their_again = stored["seconds"].mean()
    print(f"Dynare: {their_cold:.2f} s from a cold start, {1000 * their_again:.1f} ms to solve again")
    print(f"From a cold start, with derivatives: {their_cold / cold:.1f}x as fast (target 1x)")
    print(f"A new process, with our derivatives cached: {their_cold / cached:.1f}x as fast (target 1x)")
    print(f"Solving again: {their_again / again:.1f}x as fast (target 1x)")
    print(
        f"Largest relative gap between the policies: {largest_gap(economy, stored['dr']):.1e} (target 1e-6)"
    )


if __name__ == "__main__":
    main()
