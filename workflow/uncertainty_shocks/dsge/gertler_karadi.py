"""The model of Gertler and Karadi (2011), with Epstein-Zin utility, Rotemberg prices and volatility shocks.

It follows Shin and Zhong's Appendix C.2, whose equations are numbered A.n. Quantities are divided by the
level A of TFP, and v and e by A^eta. schema.yaml describes the parameters.
"""

import math

from uncertainty_shocks.dsge.system import NoSteadyState, System, Values

VARIABLES = {
    "y": "output",
    "c": "consumption",
    "I": "gross investment",
    "J": "net investment",
    "k": "capital at the end of the quarter",
    "n": "banks' net worth",
    "v": "lifetime utility",
    "e": "certainty equivalent of next quarter's lifetime utility",
    "L": "hours",
    "U": "utilisation",
    "Q": "price of capital",
    "x": "growth of investment",
    "pm": "price of intermediate goods",
    "Pi": "gross inflation",
    "i": "gross policy rate",
    "R": "gross real safe rate",
    "Rk": "gross return on capital",
    "phi": "banks' leverage",
    "M": "discount factor",
    "s": "expected return on capital less the safe rate",
    "g": "gross growth of TFP",
    "zeta": "capital quality",
    "h_a": "volatility of TFP growth",
    "h_zeta": "volatility of capital quality",
}

SHORTHANDS = (
    "u = c^eta * (1 - L)^(1 - eta)",  # this quarter's utility
    "ke = zeta * k(-1) / g",  # effective capital
    "p = Pi / Pi_bar",
    "D = delta + gamma_1 * (U - 1) + gamma_2 * (U - 1)^2",  # depreciation, A.18
    "S = chi / 2 * (x - g_bar)^2",  # cost of adjusting investment
)

EQUATIONS = (
    # Households: A.1 and its first-order conditions, and A.15
    "1 = (1 - beta) * (u / v)^kappa + beta * (e / v)^kappa",
    "1 = (g(+1)^eta * v(+1) / e)^risk",
    "M = beta * (g^eta * u / u(-1))^kappa * c(-1) / (g * c) * (g^eta * v / e(-1))^(risk - kappa)",
    "(1 - eta) / eta * c / (1 - L) = (1 - alpha) * pm * y / L",
    "1 = M(+1) * R",
    "1 = M(+1) * i / Pi(+1)",
    # Banks, whose incentive constraint always binds: A.2 to A.6
    "lambda * phi = M(+1) * (1 - theta + theta * lambda * phi(+1)) * ((Rk(+1) - R) * phi + R)",
    "Q * k = phi * n",
    "n = theta * ((Rk - R(-1)) * phi(-1) + R(-1)) * n(-1) / g + omega * Q * ke",
    "s = Rk(+1) - R",
    # Producers of goods: A.7 and A.8
    "y = (U * ke)^alpha * L^(1 - alpha)",
    "alpha * pm * y / U = (gamma_1 + 2 * gamma_2 * (U - 1)) * ke",
    "Rk = (alpha * pm * y / ke + Q - D) * zeta / Q(-1)",
    # Producers of capital: A.10, A.11 and A.17
    "J = I - D * ke",
    "k = ke + J",
    "x = g * (J + I_bar) / (J(-1) + I_bar)",
    "Q = 1 + S + chi * (x - g_bar) * x - M(+1) * chi * (x(+1) - g_bar) * x(+1)^2",
    # Prices, policy and resources: A.13, A.14 and A.16
    "phi_p * (p - 1) * p = 1 - epsilon + epsilon * pm"
    " + phi_p * M(+1) * g(+1) * y(+1) / y * (p(+1) - 1) * p(+1)",
    "i / i_bar = (i(-1) / i_bar)^rho_r * (p^rho_pi * (g * y / (g_bar * y(-1)))^rho_y)^(1 - rho_r)",
    "y = c + I + G_bar + phi_p / 2 * (p - 1)^2 * y + S * (J + I_bar)",
    # Shocks: A.19
    "log(g) = (1 - rho_a) * growth + rho_a * log(g(-1)) + h_a * tfp",
    "log(zeta) = rho_zeta * log(zeta(-1)) + h_zeta * quality",
    "log(h_a / sigma_a) = rho_ha * log(h_a(-1) / sigma_a) + sigma_ha * tfp_volatility",
    "log(h_zeta / sigma_zeta) = rho_hzeta * log(h_zeta(-1) / sigma_zeta) + sigma_hzeta * quality_volatility",
)

SYSTEM = System(
    EQUATIONS,
    tuple(VARIABLES),
    shocks=("tfp", "quality", "tfp_volatility", "quality_volatility"),
    in_levels=("J", "s"),
    shorthands=SHORTHANDS,
)
# At an exponent of zero the first two equations read 1 = 1. This one gives their limit to seven digits.
LEAST_EXPONENT = 1e-7


def steady_state(calibration: Values) -> tuple[dict[str, float], dict[str, float]]:
    """The variables without risk, and the constants of the equations that follow from the calibration."""
    alpha, beta, delta, eta, spread = (calibration[k] for k in ("alpha", "beta", "delta", "eta", "spread"))
    kappa, risk = (
        exponent if abs(exponent) > LEAST_EXPONENT else LEAST_EXPONENT
        for exponent in (1 - 1 / calibration["ies"], 1 - calibration["sigma"])
    )
    g, inflation = math.exp(calibration["growth"]), math.exp(calibration["inflation"])
    if beta * g ** (eta * kappa) >= 1:
        raise NoSteadyState("lifetime utility does not converge. Lower beta")
    discount, pm = beta * g ** (eta * kappa - 1), 1 - 1 / calibration["epsilon"]
    rate = 1 / discount
    gamma_1 = rate + spread - 1 + delta
    if g <= 1 - delta:
        raise NoSteadyState("investment is not positive. Raise growth or delta")
    capital_ratio = g * alpha * pm / gamma_1
    investment_share = (1 - (1 - delta) / g) * capital_ratio
    consumption_share = 1 - calibration["government"] - investment_share
    if consumption_share <= 0:
        raise NoSteadyState("investment and government leave nothing to consume. Lower government or alpha")
    hours = 1 / (1 + (1 - eta) * consumption_share / (eta * (1 - alpha) * pm))
    y = hours * (capital_ratio / g) ** (alpha / (1 - alpha))
    k, c, investment = capital_ratio * y, consumption_share * y, investment_share * y
    leverage = _leverage(calibration["theta"], calibration["lambda"], discount * spread)
    omega = (g - calibration["theta"] * (spread * leverage + rate)) / leverage
    if omega <= 0:
        raise NoSteadyState("banks' net worth outgrows the economy. Lower theta or spread, or raise beta")
    utility = c**eta * (1 - hours) ** (1 - eta)
    v = utility * math.exp(-math.log1p(-beta * math.expm1(eta * kappa * math.log(g)) / (1 - beta)) / kappa)
    variables = {
        "y": y, "c": c, "I": investment, "J": (1 - 1 / g) * k, "k": k, "n": k / leverage,
        "v": v, "e": g**eta * v, "L": hours, "U": 1.0, "Q": 1.0, "x": g, "pm": pm,
        "Pi": inflation, "i": rate * inflation, "R": rate, "Rk": rate + spread,
        "phi": leverage, "M": discount, "s": spread, "g": g, "zeta": 1.0,
        "h_a": calibration["sigma_a"], "h_zeta": calibration["sigma_zeta"],
    }  # fmt: skip
    constants = {
        "kappa": kappa, "risk": risk, "gamma_1": gamma_1, "omega": omega, "g_bar": g, "Pi_bar": inflation,
        "i_bar": rate * inflation, "I_bar": investment, "G_bar": calibration["government"] * y,
    }  # fmt: skip
    return variables, constants


def _leverage(survival: float, divertible: float, premium: float) -> float:
    """The smaller root of λθm φ² − (1 − θ)(λ − m) φ + (1 − θ) = 0, which tends to 1/λ as m vanishes."""
    slope = (1 - survival) * (divertible - premium)
    discriminant = slope**2 - 4 * divertible * survival * premium * (1 - survival)
    if slope <= 0 or discriminant < 0:
        raise NoSteadyState(
            "banks' incentive constraint binds at no leverage. Lower spread or theta, or raise lambda"
        )
    return 2 * (1 - survival) / (slope + math.sqrt(discriminant))
