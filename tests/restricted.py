"""A slow, plain version of set identification, and random problems to compare it on."""

import numpy as np
import pandas as pd
from statsmodels.tsa.api import VAR

from simulated import simulated_var
from uncertainty_shocks.shock_restrictions import shock_restrictions

LIGHT = {"lags": 1, "horizon": 4, "replications": 0, "posterior_draws": 0, "solutions": 0, "rotations": 2000}


def identify(data, constraints, **options):
    return shock_restrictions(data, constraints, **LIGHT | options)


def random_problem(n, seed, periods=60):
    """Data, an external series and constraints of every kind, all of which the true shocks roughly meet."""
    data, shocks = simulated_var(n, periods, seed)
    rng, names = np.random.default_rng(seed), list(data)
    external = pd.DataFrame({"s": shocks["a"] + rng.standard_normal(periods)})

    def event(name, rank=0):
        date = shocks[name].iloc[1:].nlargest(3).index[rank]
        return {
            "shock": name,
            "date": str(date),
            "at_least": round(shocks[name][date] * rng.uniform(0.5, 0.75), 2),
        }

    sums = shocks["b"].iloc[1:].rolling(5).sum()
    constraints = {
        "event": event("a"),
        "other": event(names[-1]),
        "choice": {"either": [event("a", 1), event("b", 1)]},
        "window": {"shock": "b", "sum": [str(sums.idxmin() - 4), str(sums.idxmin())], "at_most": 0},
        "proxy": {"shock": "a", "correlation": "s", "at_least": 0.3},
        "sign": {"shock": "b", "response": "b", "horizons": [1, 2], "at_least": 0},
    }
    return data, external, constraints


class PlainSet:
    """Those of many random impact matrices whose own shocks meet the constraints, checked one by one."""

    def __init__(self, data, external, constraints, rotations, lags=1, seed=0):
        self.names, self.dates, self.external = list(data), data.index[lags:], external
        self.var = VAR(data.to_numpy()).fit(lags)
        factor, n = np.linalg.cholesky(np.cov(self.var.resid.T)), len(self.names)
        impact = factor @ np.linalg.qr(np.random.default_rng(seed).standard_normal((rotations, n, n)))[0]
        self.impact = impact * np.sign(np.diagonal(impact, axis1=1, axis2=2))[:, None]
        self.inverse = np.linalg.inv(self.impact)
        self.passes = {name: self.holds(entry) for name, entry in constraints.items()}
        kept = np.all([np.ones(rotations, bool), *self.passes.values()], axis=0)
        self.impact, self.inverse = self.impact[kept], self.inverse[kept]

    def holds(self, entry):
        if "either" in entry:
            return np.any([self.holds(part) for part in entry["either"]], axis=0)
        j, residuals = self.names.index(entry["shock"]), pd.DataFrame(self.var.resid, self.dates)
        if "response" in entry:
            rows = self.var.ma_rep(max(entry["horizons"]) + 1)[
                entry["horizons"], self.names.index(entry["response"])
            ]
            values = self.impact[:, :, j] @ rows.T
        elif "correlation" in entry:
            series = self.external[entry["correlation"]]
            values = self.inverse[:, j] @ [
                [residuals[i].cov(series) / series[self.dates].std()] for i in residuals
            ]
        else:
            first, last = entry.get("sum") or [entry["date"]] * 2
            values = self.inverse[:, j] @ residuals[first:last].sum().to_numpy()[:, None]
        return ((values >= entry.get("at_least", -np.inf)) & (values <= entry.get("at_most", np.inf))).all(
            axis=1
        )

    def tables(self, horizon):
        """By table, the values (solution, horizon or date, variable, shock) of up to 3,000 solutions."""
        impact, periods = self.impact[:3000], len(self.dates)
        theta = self.var.ma_rep(periods)[None] @ impact[:, None]
        shocks = self.var.resid @ self.inverse[:3000].swapaxes(1, 2)
        history = np.stack(
            [(theta[:, : t + 1] * shocks[:, t::-1, None]).sum(axis=1) for t in range(periods)], axis=1
        )
        explained = np.cumsum(theta[:, : horizon + 1] ** 2, axis=1)
        shares = explained / explained.sum(axis=3, keepdims=True)
        return {"responses": theta[:, : horizon + 1], "variance_shares": shares, "history": history}
