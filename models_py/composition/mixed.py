"""The mixed model of species composition: one model of every set, in which sparse years and quarters borrow strength.

It has two logits, of bigeye among the three species and of yellowfin among the other two. So the shares stay within 0
to 1 and add up to one, and the two can be fitted apart.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import expit

from tunaprep.models_py.arrays import Floats
from tunaprep.models_py.composition.adjustment import in_sampled_waters
from tunaprep.models_py.composition.mixed_design import MixedDesign
from tunaprep.models_py.composition.mixed_logit import MixedLogit, Observations
from tunaprep.schemas.tables.composition import SHARE_COLUMNS

MIXED, FAMILY = "mixed", "logit"
LOGIT_SPECIES = ("YFT", "BET")
_HALF_WEIGHT_T = 10  # a set of this size has a sample so small that it counts half as much as the largest
_DECIMALS = 8


class MixedModel:
    def __init__(self, sets: pd.DataFrame) -> None:
        self.sets, self.design = sets, MixedDesign(sets)
        columns = self.design.columns(sets)
        trips, kinds = (pd.factorize(sets[name], sort=True)[0] for name in ("trip_id", "association"))
        weights = (sets["catch_t"] / (sets["catch_t"] + _HALF_WEIGHT_T)).to_numpy()
        skj, yft, bet = sets[SHARE_COLUMNS].to_numpy().T
        others = skj + yft
        yft_of_others = np.divide(yft, others, out=np.zeros_like(yft), where=others > 0)
        data = Observations(columns, self.design.blocks, bet, weights, trips, kinds)
        yellowfin = MixedLogit(replace(data, proportions=yft_of_others, weights=weights * others))
        # Bigeye is too scarce for a small programme to measure its variances, and is likely to vary as yellowfin does.
        self.logits = [yellowfin, MixedLogit(data, yellowfin.variances.blocks)]

    def shares(self, frame: pd.DataFrame, coefficients: Sequence[Floats] = ()) -> Floats:
        """(3, n), by the fitted coefficients unless others are given."""
        both = np.column_stack(coefficients or [logit.coefficients for logit in self.logits])
        yft_of_others, bet = expit(self.design.columns(frame).times(both)).T
        return np.array([(1 - bet) * (1 - yft_of_others), (1 - bet) * yft_of_others, bet])

    def adjust(self, catch: pd.DataFrame, margin_degrees: float) -> pd.DataFrame:
        """The strata whose association has samples, with their index in the catch, their shares and their marks."""
        strata = catch[catch["adjustable"] & catch["association"].isin(self.sets["association"].unique())]
        lacks = {name: self.design.lacks(strata, name) for name in ("year", "quarter", "flag", "set_type")}
        return strata.assign(
            **dict(zip(SHARE_COLUMNS, self.shares(strata).round(_DECIMALS), strict=True)),
            model=MIXED,
            simpler_model=lacks["year"] | lacks["quarter"],
            unsampled_flag=lacks["flag"],
            unsampled_set_type=lacks["set_type"],
            extrapolated=~in_sampled_waters(strata, self.sets, margin_degrees),
            clipped=False,
        )

    def held_out_shares(self, trips: pd.DataFrame) -> Floats:
        """Each trip's shares, from the sets of the other folds."""
        shares = np.full((3, len(trips)), np.nan)
        for fold, own in trips.groupby("fold").indices.items():
            if (is_kept := (self.sets["fold"] != fold).to_numpy()).any():
                shares[:, own] = self.shares(trips.iloc[own], [logit.refitted_to(is_kept) for logit in self.logits])
        return shares


def logit_slopes(shares: Floats) -> Floats:
    """(2, 3, n): the derivative of each species' share by each logit."""
    skj, yft, bet = shares
    swap = skj * yft / np.maximum(skj + yft, np.finfo(float).tiny)
    return np.array([[-swap, swap, np.zeros_like(bet)], [-skj * bet, -yft * bet, bet * (1 - bet)]])
