"""Effective draws of σ per CPU second: the volatility sampler beside NumPyro's NUTS, on one core.

Needs the extra `benchmark`. NUTS gets the non-centred model, compiled whole, in JAX's default single
precision, and its warm-up is not timed, whereas our burn-in is. Compilation is left out on both sides.
NUTS uses the exact likelihood, so agreement of the posteriors also checks the mixture approximation.
"""

import os
import time
from typing import Any

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.mcmc.diagnostics import rhat_and_ess
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.volatility.kalman import Prior
from uncertainty_shocks.volatility.lanes import LANES
from uncertainty_shocks.volatility.sampler import run_chains, warm_up

TARGET, LARGEST_Z, SEED, PERIODS = 50, 4, 2019, 618
# (μ, φ, σ), spanning the estimates on the forecast errors of FRED-MD.
TRUTHS = [(-0.7, 0.65, 0.6), (-1.3, 0.86, 0.43), (-0.4, 0.92, 0.3), (-2.4, 0.97, 0.25)]
BURN_IN, DRAWS = 500, 10_000
NUTS_CHAINS, NUTS_WARM_UP, NUTS_DRAWS = 2, 500, 1000
PRIOR = Prior()


def simulate(rng: np.random.Generator, mu: float, phi: float, sigma: float) -> Floats:
    path = sigma * rng.standard_normal(PERIODS)
    path[0] /= np.sqrt(1 - phi**2)
    for t in range(1, PERIODS):
        path[t] += phi * path[t - 1]
    return np.exp((mu + path) / 2) * rng.standard_normal(PERIODS)


def sample_ours(data: Floats) -> tuple[Floats, Floats]:
    """Draws (series, 3, chain, draw) and CPU seconds (series,), with every lane in use as in an index."""
    warm_up()
    chains = LANES // len(data)
    y = np.repeat(np.log(data**2), chains, axis=0)
    start = time.process_time()
    run = run_chains(y, [stream(SEED, "chain", i) for i in range(LANES)], PRIOR, burn_in=BURN_IN, draws=DRAWS)
    seconds = np.full(len(data), (time.process_time() - start) / len(data))
    return run.draws.reshape(len(data), chains, 3, DRAWS).swapaxes(1, 2), seconds


def sample_nuts(data: Floats) -> tuple[Floats, Floats]:
    """The same from NUTS."""
    import jax
    import jax.numpy as jnp
    import numpyro
    import numpyro.distributions as dist

    def model(values: Any) -> None:
        mu = numpyro.sample("mu", dist.Normal(PRIOR.mu_mean, PRIOR.mu_sd))
        phi = 2 * numpyro.sample("half_phi", dist.Beta(PRIOR.phi_a, PRIOR.phi_b)) - 1
        sigma = numpyro.sample("sigma", dist.HalfNormal(PRIOR.sigma_scale))
        shocks = numpyro.sample("shocks", dist.Normal().expand([PERIODS]))
        shocks = shocks.at[0].divide(jnp.sqrt(1 - phi**2))
        path = jax.lax.scan(lambda last, shock: (phi * last + shock,) * 2, 0.0, shocks)[1]
        numpyro.sample("values", dist.Normal(0, jnp.exp((mu + sigma * path) / 2)), obs=values)

    nuts = numpyro.infer.NUTS(model)

    def start_chain(number: int, values: Floats) -> Any:
        return nuts.init(jax.random.PRNGKey(SEED + number), NUTS_WARM_UP, None, (values,), {})

    def advance(state: Any, values: Any) -> Any:
        def step(state: Any, _: None) -> Any:
            state = nuts.sample(state, (values,), {})
            z = state.z
            return state, jnp.array([z["mu"], 2 * jax.nn.sigmoid(z["half_phi"]) - 1, jnp.exp(z["sigma"])])

        return jax.lax.scan(step, state, length=NUTS_WARM_UP)

    compiled = jax.jit(advance).lower(start_chain(0, data[0]), data[0]).compile()
    draws, seconds = np.empty((len(data), 3, NUTS_CHAINS, NUTS_DRAWS)), np.zeros(len(data))
    for number, (series, chain) in enumerate(np.ndindex(len(data), NUTS_CHAINS)):
        state, _ = jax.block_until_ready(compiled(start_chain(number, data[series]), data[series]))
        start = time.process_time()
        for part in np.split(draws[series, :, chain], NUTS_DRAWS // NUTS_WARM_UP, axis=1):
            state, kept = compiled(state, data[series])
            part[:] = np.asarray(kept).T
        seconds[series] += time.process_time() - start
    return draws, seconds


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        # Otherwise JAX's idle threads would count against NUTS.
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    data = np.array([simulate(stream(SEED, "data", i), *truth) for i, truth in enumerate(TRUTHS)])
    (ours, our_seconds), (nuts, nuts_seconds) = sample_ours(data), sample_nuts(data)
    our_ess, nuts_ess = rhat_and_ess(ours)[1], rhat_and_ess(nuts)[1]
    our_rate, nuts_rate = our_ess[:, 2] / our_seconds, nuts_ess[:, 2] / nuts_seconds
    print(f"Effective draws of sigma per CPU second, T = {PERIODS}")
    for (_, phi, sigma), mine, theirs in zip(TRUTHS, our_rate, nuts_rate):
        print(f"  phi {phi:.2f}, sigma {sigma:.2f}: ours {mine:.0f}, NUTS {theirs:.1f}, {mine / theirs:.0f}x")
    print(f"Geometric mean ratio: {np.exp(np.log(our_rate / nuts_rate).mean()):.0f}x (target {TARGET}x)")
    our_sd, nuts_sd = ours.std(axis=(2, 3)), nuts.std(axis=(2, 3))
    gap = np.abs(ours.mean(axis=(2, 3)) - nuts.mean(axis=(2, 3)))
    z = gap / np.sqrt(our_sd**2 / our_ess + nuts_sd**2 / nuts_ess)
    print(
        f"Posterior means of mu, phi and sigma differ by at most {(gap / nuts_sd).max():.2f} posterior sd, "
        f"or {z.max():.1f} Monte Carlo errors (target under {LARGEST_Z})"
    )
    print(f"Ratios of posterior sds: {(our_sd / nuts_sd).min():.2f} to {(our_sd / nuts_sd).max():.2f}")


if __name__ == "__main__":
    main()
