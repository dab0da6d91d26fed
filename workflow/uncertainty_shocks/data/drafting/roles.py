"""Which series measure uncertainty, activity and so on, as far as their names tell."""

import re
from collections.abc import Iterable

# The likeliest names first. A word is what stands between spaces, underscores and the like.
ROLES = {
    "uncertainty": [
        r"\b(vix|vxo|vstoxx|vdax)",
        r"uncert|unsicher|incert|\b(unc|epu|jln|wui)",
        r"\bvol(at|a?\b)",
    ],
    "financial stress": [r"\bebp\b|bond premium|credit spread|\b(ciss|nfci)\b"],
    "activity": [
        r"indpro|\b(log|ln|l)?ip[mi]?\b|\biop\b|industrial prod|produktion|production",
        r"\b(r|real ?|log|ln)?(gdp(c1|c96)?|bip|pib)\b(?! def)|output",
    ],
    "employment": [r"payems|\b(log|ln|l)?emp(m|l|loyment)?\b"],
    "unemployment": [r"unrate|unemp|arbeitslos|chomage"],
    "prices": [r"\b(log|ln|l)?(cpi|hicp)|consumer price"],
    "interest rate": [r"fedfunds|\bffr\b|(bank|policy) rate|\b(gs1|eonia)\b|t ?bill"],
}


def candidates(role: str, names: Iterable[str]) -> list[str]:
    """Best first. Files tend to put totals before their parts, so their order is kept otherwise."""
    words = {name: re.sub(r"[\W_]+", " ", name.lower()) for name in names}
    found = (name for pattern in ROLES[role] for name in words if re.search(pattern, words[name]))
    return list(dict.fromkeys(found))
