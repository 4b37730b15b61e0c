"""Simulated fish of one species and programme, ready for the tagger model, with the truth beside them.

The tests pin R's results on these data, so a change to the stream of random numbers means fitting them in R again.
"""

import numpy as np
import pandas as pd
from scipy.special import expit

from tunaprep.etl.simulate.tags import CONDITIONS, STATIONS, TAG_QUALITIES

_CREW = 5
_EVENTS_PER_CRUISE = 22


def simulate_fish(count: int, events: int, taggers: int, seed: int) -> pd.DataFrame:
    """The columns of int_tagger_fish, and optimal_logit, true_logit and true_factor. Tagger T00 is the best."""
    rng = np.random.default_rng(seed)
    school_size = 0.3 + rng.lognormal(0, 0.9, events)
    event = np.sort(rng.choice(events, count, p=school_size / school_size.sum()))
    cruises = max(events // _EVENTS_PER_CRUISE, 4)
    cruise = event * cruises // events

    # Two old hands from a small pool sail on every cruise and tag most fish. The others take turns.
    old_hands = max(taggers // 10, 2)
    turns = np.arange(cruises * (_CREW - 2)).reshape(cruises, -1) % (taggers - old_hands)
    crews = np.hstack([[np.sort(rng.choice(old_hands, 2, replace=False)) for _ in range(cruises)], old_hands + turns])
    berth = rng.choice(_CREW, count, p=[0.38, 0.25, 0.18, 0.12, 0.07])
    tagger = crews[cruise, berth]
    loss = np.concatenate([[0], -rng.uniform(0.1, 0.6, taggers - 1)])[tagger]

    length_cm = np.clip(rng.normal(47 + rng.normal(0, 3, events)[event], 7), 24, 105).round()
    fish = pd.DataFrame(
        {
            "species": "SKJ",
            "programme": "SIM",
            "model": "SIM",
            "fish_id": pd.RangeIndex(count).astype("str"),
            "record_id": np.arange(count),
            "cruise": _names("C", cruises, 3).take(cruise),
            "event_id": _names("E", events, 5).take(event),
            "vessel": _names("V", 2, 1).take(cruise % 2),
            "tagger": _names("T", taggers, 2).take(tagger),
            "length_cm": length_cm,
            "experience": np.nan,
            "is_optimal_tagger": False,
            "is_in_study": True,
        }
    )
    for term, levels in (("station", STATIONS), ("condition", CONDITIONS), ("tag_quality", TAG_QUALITIES)):
        shares, effects = np.array(list(levels.values())).T
        level = rng.choice(len(levels), count, p=shares)
        if term == "station":  # each tagger keeps mostly to one
            level = np.where(rng.random(count) < 0.5, berth % 3, level)
        fish[term] = pd.Index(levels).take(level)
        loss += effects[level]

    fish["optimal_logit"] = rng.normal(-1.3, 0.55, events)[event] - ((length_cm - 52) / 20) ** 2
    fish["true_logit"] = fish["optimal_logit"] + loss
    return with_new_recoveries(fish, rng)


def with_experience(fish: pd.DataFrame, seed: int) -> pd.DataFrame:
    """The same fish, with fates drawn again for taggers who improve over their first few hundred releases."""
    experience = fish.groupby("tagger").cumcount().groupby([fish["tagger"], fish["event_id"]]).transform("mean") + 0.5
    learning = fish.assign(experience=experience, true_logit=fish["true_logit"] - 0.9 * np.exp(-experience / 300))
    return with_new_recoveries(learning, np.random.default_rng(seed))


def with_new_recoveries(fish: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Draw each fish's fate from true_logit. Events with no recovery are not modelled."""
    chance = expit(fish["true_logit"])
    is_recovered = chance > rng.random(len(fish))
    return fish.assign(
        true_factor=chance / expit(fish["optimal_logit"]),
        is_recovered=is_recovered,
        modelled=is_recovered.groupby(fish["event_id"], dropna=False).transform("any"),
    )


def length_bins(fish: pd.DataFrame) -> pd.DataFrame:
    """The columns of int_tagger_bin_fish, with each cruise as a release group."""
    year, quarter = np.divmod(pd.factorize(fish["cruise"], sort=True)[0], 4)
    return fish[["species", "programme", "record_id"]].assign(
        assessment="sim", region=1, year=1977 + year, quarter=1 + quarter, length_bin_cm=fish["length_cm"] // 2 * 2
    )


def _names(prefix: str, count: int, digits: int) -> pd.Index:
    return pd.Index([f"{prefix}{number:0{digits}}" for number in range(count)])
