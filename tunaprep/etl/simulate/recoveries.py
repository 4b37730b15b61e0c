"""Simulated recoveries: first as they happened, then with the faults that real records have."""

import numpy as np
import pandas as pd

from tunaprep.etl.simulate.seeding import REPORTING_RATES
from tunaprep.etl.simulate.tags import CONTINUOUS_SHEDDING_PER_MONTH, IMMEDIATE_SHEDDING, TagSimulation
from tunaprep.models_py.shedding.constant_rate import DAYS_PER_MONTH
from tunaprep.schemas.fields import SET_TYPES

_PORTS = ["BANGKOK", "PAGO PAGO", "GENERAL SANTOS", "YAIZU", "NORO", "MAJURO"]


def true_recoveries(simulation: TagSimulation, rng: np.random.Generator) -> pd.DataFrame:
    """Fault-free records, indexed like the releases."""
    fish = simulation.releases[simulation.fates["is_recovered"]]
    count = len(fish)
    days = rng.gamma(1.1, 150, count).astype(int)
    retained = (1 - IMMEDIATE_SHEDDING) * np.exp(-CONTINUOUS_SHEDDING_PER_MONTH * days / DAYS_PER_MONTH)
    has_both = rng.random(count) < retained / (2 - retained)
    has_only_second = fish["second_tag_number"].notna() & ~has_both & (rng.random(count) < 0.5)
    gear = rng.choice(["PS", "PL", "LL"], count, p=[0.85, 0.12, 0.03])
    spread = 0.25 * np.sqrt(days)
    return pd.DataFrame(
        {
            "tag_number": fish["tag_number"].mask(has_only_second, fish["second_tag_number"]),
            "second_tag_number": fish["second_tag_number"].where(has_both),
            "recovery_date": fish["release_date"] + pd.to_timedelta(days, unit="D"),
            "recovery_date_latest": pd.NaT,
            "latitude": (fish["latitude"] + rng.normal(0, 0.3 * spread)).round(3),
            "longitude": ((fish["longitude"] + rng.normal(0, spread) + 180) % 360 - 180).round(3),
            "gear": gear,
            "flag": rng.choice(list(REPORTING_RATES), count),
            "set_type": pd.Series(rng.choice(SET_TYPES[:4], count), fish.index).where(gear == "PS"),
            "species": fish["species"],
            "length_cm": (fish["length_cm"] + 30 * -np.expm1(-days / 500) + rng.normal(0, 1.5, count)).round(),
            "unloading_location": rng.choice(_PORTS, count, p=[0.35, 0.2, 0.15, 0.12, 0.1, 0.08]),
        }
    )


def with_faults(recoveries: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """The records as reported. Tags found in the biggest cannery most often lack the details of capture."""
    faulty = recoveries.copy()
    carelessness = np.where(faulty["unloading_location"] == _PORTS[0], 1.8, 0.6)

    def some(share: float | np.ndarray) -> np.ndarray:
        return rng.random(len(faulty)) < share

    faulty["recovery_date_latest"] = (faulty["recovery_date"] + pd.Timedelta(days=20)).where(some(0.04))
    faulty.loc[some(0.004), "recovery_date"] -= pd.Timedelta(days=730)
    faulty.loc[some(0.003), "latitude"] *= -1
    faulty.loc[some(0.003), "longitude"] *= -1
    faulty.loc[some(0.003), "species"] = "YFT"
    faulty.loc[some(0.01), "length_cm"] = 0
    faulty.loc[some(0.2 * carelessness), ["latitude", "longitude"]] = np.nan
    faulty.loc[some(0.1 * carelessness), ["recovery_date", "recovery_date_latest"]] = pd.NaT
    faulty.loc[some(0.05 * carelessness), "flag"] = None
    faulty.loc[some(0.03), "gear"] = None
    mistyped = some(0.006)
    faulty.loc[mistyped, "tag_number"] = [_mistype(tag, rng) for tag in faulty.loc[mistyped, "tag_number"]]
    return pd.concat([faulty, faulty[some(0.003)]]).sample(frac=1, random_state=rng)


def releases_with_faults(releases: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    faulty = releases.copy()
    faulty.loc[rng.random(len(faulty)) < 0.003, "length_cm"] = np.nan
    faulty.loc[rng.random(len(faulty)) < 0.001, ["latitude", "longitude"]] = np.nan
    return faulty


def _mistype(tag: str, rng: np.random.Generator) -> str:
    place = int(rng.integers(len(tag) - 6, len(tag)))
    return f"{tag[:place]}{(int(tag[place]) + rng.integers(1, 10)) % 10}{tag[place + 1 :]}"
