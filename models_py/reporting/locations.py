"""The overall reporting rate, by a bootstrap over unloading locations (Hampton 1997, Table 6)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tunaprep.models_py.confidence import percentile_interval
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import stats

# Each location starts with this many tags at the rate of all, so that one unlucky trip does not allow a rate of 0.
_BORROWED_TAGS = 3
_SMALLEST_CREDIBLE_CHANCE = 1e-6
_INTERVALS = ["rate_lower", "rate_upper", "recovered_lower", "recovered_upper"]


@dataclass(frozen=True)
class Seeded:
    """A beta distribution from the location's seeded tags, between minimum and 1."""

    minimum: float | None = None


@dataclass(frozen=True)
class Uniform:
    """A fixed rate, if both ends are equal."""

    lowest: float
    highest: float


@dataclass(frozen=True)
class Flow:
    """A fleet's catch holds as many tags per tonne here as where it is also unloaded."""

    via: str
    flag: str
    tonnes_ratio: float


Rule = Seeded | Uniform | Flow


@dataclass(frozen=True)
class OverallRate:
    table: pd.DataFrame  # one row per location, then one for all
    draws: np.ndarray
    own_trials_share: float
    without_evidence: list[str]  # locations with returns, but neither seeded tags nor a rule
    without_returns: list[str]  # locations with seeded tags or a rule, but no returns
    parts: pd.DataFrame | None = None  # (draws, locations): what each adds to the overall rate's error


def overall_rate(
    returns: pd.DataFrame,
    seeding: pd.DataFrame,
    rules: Mapping[str, Rule],
    unseeded: Uniform,
    releases: int,
    count: int,
    rng: np.random.Generator,
    dispersions: pd.Series | None = None,
) -> OverallRate:
    """returns: by location and flag. seeding: seeded and returned, indexed by location. releases: 0 if unknown.

    Without dispersions, by location, the distributions are the paper's. Where they are NaN, tags are taken as
    independent and the intervals that rest on them are left empty.
    """
    returned = returns.groupby("unloading_location")["returned"].sum()
    total = int(returned.sum())
    if not total:
        raise CannotFitError("it has no returns by unloading location")
    if 0 < releases < total:
        raise CannotFitError(f"its {total} returns exceed its {releases} releases; set releases")
    flows = {location: rule for location, rule in sorted(rules.items()) if isinstance(rule, Flow)}
    direct = [location for location in returned.index if location not in flows]
    without_evidence = [location for location in direct if location not in rules and location not in seeding.index]
    if without_evidence == direct:
        raise CannotFitError("no location with returns has seeded tags or a rule")

    rates, recovered, distributions, on_own_trials = {}, {}, {}, 0
    own_rates: dict[str, np.ndarray] = {}  # where they are not the rates that divide the returns
    for location in direct:
        rule = unseeded if location in without_evidence else rules.get(location, Seeded())
        if isinstance(rule, Seeded):
            # No location can have recovered more tags than were released and not returned from elsewhere.
            least = returned[location] / (releases - total + returned[location]) if releases > total else 0
            minimum = least if rule.minimum is None else rule.minimum
            if dispersions is None:
                rates[location], distributions[location] = _stretched_beta(location, seeding, minimum, count, rng)
            else:
                own_rates[location], rates[location], distributions[location] = _truncated_beta(
                    location, seeding, dispersions.fillna(1), minimum, count, rng
                )
            on_own_trials += returned[location]
        elif isinstance(rule, Uniform):
            rates[location] = rng.uniform(rule.lowest, rule.highest, count)
            is_fixed = rule.lowest == rule.highest
            distributions[location] = (
                f"fixed at {rule.lowest:g}" if is_fixed else f"U({rule.lowest:g}, {rule.highest:g})"
            )
        recovered[location] = returned[location] / rates[location]
    for location, flow in flows.items():
        via_returns = returns["returned"][(returns["unloading_location"] == flow.via) & (returns["flag"] == flow.flag)]
        if not via_returns.sum():
            raise CannotFitError(
                f"{location} is inferred from returns of {flow.flag} at {flow.via}, but there are none"
            )
        via = via_returns.sum() if dispersions is None else rng.gamma(via_returns.sum(), size=count)
        recovered[location] = np.maximum(via / rates[flow.via] * flow.tonnes_ratio, returned.get(location, 0))
        rates[location] = returned.get(location, 0) / recovered[location]
        distributions[location] = f"inferred from {flow.flag} at {flow.via}"

    all_recovered = np.sum(list(recovered.values()), axis=0)
    draws = total / all_recovered
    parts = pd.DataFrame({name: recovered[name] / all_recovered * (rates[name] - draws.mean()) for name in rates})
    if dispersions is not None:
        for location in direct:  # at a known rate, the number that went unreported is still a matter of chance
            unreported = rng.gamma(returned[location] * (1 - rates[location])) / rates[location]
            recovered[location] = returned[location] + unreported
        all_recovered = np.sum(list(recovered.values()), axis=0)
    rates |= own_rates
    rows = [_row(name, distributions[name], returned.get(name, 0), rates[name], recovered[name]) for name in rates]
    rows.append(_row(None, "all returns over all recoveries", total, draws, all_recovered))
    without_returns = sorted({*seeding.index, *rules} - set(rates))
    table = pd.DataFrame(rows)
    if dispersions is not None and own_rates and dispersions.hasnans:
        too_narrow = {None, *own_rates, *(name for name, flow in flows.items() if flow.via in own_rates)}
        table.loc[[row["unloading_location"] in too_narrow for row in rows], _INTERVALS] = np.nan
    return OverallRate(table, draws, on_own_trials / total, without_evidence, without_returns, parts)


def _stretched_beta(
    location: str, seeding: pd.DataFrame, minimum: float, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, str]:
    returned = seeding["returned"].get(location, 0)
    if not returned:
        raise _no_upper_limit(location)
    missed = seeding["seeded"][location] - returned
    rates = minimum + (1 - minimum) * rng.beta(returned, missed + 1, count)
    return rates, f"B({returned}, {missed + 1}, {minimum:.3f}, 1)"


def _truncated_beta(
    location: str, seeding: pd.DataFrame, dispersions: pd.Series, minimum: float, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, str]:
    """The location's rate, and the rate by which its returns are divided.

    A return is likelier where the rate is high, so the second has one more tag returned. Without it the recoveries
    would come out too many, on average, wherever seeded tags are few.
    """
    if location not in seeding.index or not seeding["returned"].any():
        raise _no_upper_limit(location)
    returned, seeded = seeding["returned"] / dispersions, seeding["seeded"] / dispersions
    overall = (returned.sum() + 0.5) / (seeded.sum() + 1)
    shapes = (
        returned[location] + _BORROWED_TAGS * overall,
        seeded[location] - returned[location] + _BORROWED_TAGS * (1 - overall),
    )
    if stats.beta.sf(minimum, *shapes) < _SMALLEST_CREDIBLE_CHANCE:
        raise CannotFitError(
            f"far fewer seeded tags came back from {location} than its lowest possible rate of {minimum:.3f} allows;"
            " check its minimum, and releases"
        )
    above = rng.random(count)
    own, dividing = (
        np.maximum(stats.beta.isf(above * stats.beta.sf(minimum, first, shapes[1]), first, shapes[1]), minimum)
        for first in (shapes[0], shapes[0] + 1)
    )
    return own, dividing, f"Beta({shapes[0]:.1f}, {shapes[1]:.1f}), cut off below {minimum:.3f}"


def _no_upper_limit(location: str) -> CannotFitError:
    return CannotFitError(
        f"no seeded tag came back from {location}, so its recoveries have no upper limit; give it a fixed or uniform"
        " rate, or a flow"
    )


def _row(
    location: str | None, distribution: str, returned: int, rates: np.ndarray, recovered: np.ndarray
) -> dict[str, Any]:
    return (
        {"unloading_location": location, "distribution": distribution, "returned": returned}
        | {"rate": np.median(rates), "recovered": np.median(recovered)}
        | percentile_interval("rate", rates)
        | percentile_interval("recovered", recovered)
    )
