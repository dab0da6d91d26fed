"""How often the 90% confidence sets of `regimes` hold the truth, in ABCF's world of the trust experiment."""

import sys
import time

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.home import HOME
from uncertainty_shocks.core.schema import load_yaml
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.regimes.confidence import confidence_sets
from uncertainty_shocks.regimes.pattern import entry_names
from uncertainty_shocks.validation.trust.estimators import LEVEL, STARTS, regimes_estimate
from uncertainty_shocks.validation.trust.worlds import NAMES, UM, Y, simulate


def main() -> None:
    """The argument is the number of samples, with feedback and without."""
    design, count = load_yaml(HOME / "config" / "validation.yaml")["trust"], int([*sys.argv, "400"][1])
    world = design["worlds"]["ABCF"]
    for feedback in False, True:
        truth = np.array(world["impact"], dtype=float)
        truth[:, UM, Y] = feedback * world["feedback"]
        true_values, covered, start = dict(zip(entry_names(3, NAMES), truth.ravel())), [], time.process_time()
        for number in range(count):
            sample = simulate(design, world, feedback, stream(0, "confidence_sets", number))
            try:
                sets = confidence_sets(regimes_estimate(sample, 0), LEVEL, STARTS).sets
            except InputError:
                continue
            inside = sets["parameter"].map(true_values).between(sets["lower"], sets["upper"])
            covered.append(inside.groupby(sets["parameter"]).any())
        shares = pd.concat(covered, axis=1).mean(axis=1)
        print(
            f"{'With' if feedback else 'Without'} feedback, {len(covered)} of {count} samples estimated, "
            f"{(time.process_time() - start) / count:.2f} CPU s each: the feedback is covered in "
            f"{shares['impact[1,UM,Y]']:.1%}, the entries on average in {shares.mean():.1%}, and the worst, "
            f"{shares.idxmin()}, in {shares.min():.1%} (target 87%)"
        )


if __name__ == "__main__":
    main()
