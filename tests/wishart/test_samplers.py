"""Both samplers pass Geweke's test and agree, and the fast one recovers a known model."""

from dataclasses import replace

import numpy as np
import pytest

from uncertainty_shocks.mcmc.diagnostics import rhat_and_ess
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.validation.geweke import compare, pooled
from uncertainty_shocks.validation.samplers.wishart import CASES, PRIOR, fast_chains, paper_chains, run
from uncertainty_shocks.wishart import wishart
from uncertainty_shocks.wishart.chains import run_chains
from uncertainty_shocks.wishart.hamiltonian import Hamiltonian
from uncertainty_shocks.wishart.problem import Form, Problem
from uncertainty_shocks.wishart.process import LINKS

LEVEL = 1e-3  # for all statistics together, by Bonferroni


def passes(case, chunks):
    table = compare(pooled([case(stream(2019, "geweke", chunk), 30) for chunk in range(chunks)]))
    return table["p_value"].min() > LEVEL / len(table)


@pytest.mark.parametrize("key", CASES)
def test_the_sampler_leaves_the_joint_distribution_invariant(key):
    assert passes(CASES[key], 16)


@pytest.mark.parametrize("sampler", [fast_chains, paper_chains])
def test_a_missing_jacobian_fails(sampler):
    def broken(problem, *others):
        form = replace(problem.form, prior=replace(PRIOR, c_df=PRIOR.c_df + 3))
        return sampler(replace(problem, form=form), *others)

    assert not passes(lambda rng, draws: run(broken, rng, draws), 16)


def test_a_wrong_energy_fails(monkeypatch):
    energy = Hamiltonian._energy
    monkeypatch.setattr(Hamiltonian, "_energy", lambda self, density: energy(self, 2 * density))
    assert not passes(CASES["wishart", "fast"], 4)


@pytest.mark.parametrize("link", LINKS)
def test_the_samplers_agree_on_a_small_model(simulation, link):
    y, form = simulation[0].to_numpy()[:7], Form(2, link, PRIOR)
    regressors = np.column_stack([np.ones(6), y[:-1]])
    problem = Problem(form, y[1:], regressors, np.ones(6), np.zeros((form.n_links + 3, 2)))
    means, errors, spreads = [], [], []
    for sampler, count in ("fast", 200), ("paper", 700):
        options = {"sampler": sampler, "warm_up": 100, "draws": count, "thin": 1}
        chains = run_chains(problem, [stream(1, sampler, i) for i in range(4)], options, lambda share: None)
        draws = np.moveaxis(chains["draws"], -1, 0)
        means.append(draws.mean(axis=(1, 2)))
        spreads.append(draws.std(axis=(1, 2)))
        errors.append(spreads[-1] / np.sqrt(rhat_and_ess(draws)[1]))
    assert (np.abs(means[0] - means[1]) < 4 * np.hypot(*errors)).all()
    assert (np.hypot(*errors) < 0.35 * spreads[0]).all()
    np.testing.assert_allclose(*spreads, rtol=0.3)


def test_the_fast_sampler_recovers_a_simulated_model(simulation, truth):
    (data, volatility), rises = simulation, {"up": {"restrictions": {"r": {"variance": "a", "at_least": 0}}}}
    prior = {"nu_mean": 35, "nu_sd": 20, "a_mean": 0.6, "a_sd": 0.3}
    result = wishart(data, rises, lags=1, prior=prior, warm_up=150, draws=200, response_draws=5, horizon=1)
    found = result["parameters"].set_index("parameter")
    true = {"nu": truth["nu"], "mu[a]": truth["mu"][0], "mu[b]": truth["mu"][1]}
    for i, j in np.ndindex(2, 2):
        pair = f"{'ab'[i]},{'ab'[j]}"
        true |= {f"{name}[{pair}]": truth[name][i, j] for name in ("ABC" if i <= j else "AB")}
        true[f"Phi[1,{pair}]"] = truth["Phi"][i, j]
    assert set(true) == set(found.index)
    z = (found["estimate"] - found.index.map(true)) / found["se"]
    assert z.abs().max() < 3.5 and found["rhat"].max() < 1.1
    assert found["se"]["nu"] < 5 and found["se"]["B[a,a]"] < 0.2
    bands, sd = result["volatility"], volatility[1:].to_numpy().ravel()
    assert 0.7 < ((bands["lower"] < sd) & (sd < bands["upper"])).mean() < 0.9
