"""A run's joint draws of effective releases. They are made again from its results and seed, and are not stored."""

import hashlib

import numpy as np

from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.models_py.releases.draws import ReleaseDraws, release_draws
from tunaprep.models_py.releases.stated_range import draws_in_range, half_to_twice
from tunaprep.schemas.tables.shedding import APPLIED_SHEDDING
from tunaprep.schemas.tables.tagger import TAGGER_BIN_CORRECTIONS, TAGGER_BIN_DRAWS
from tunaprep.schemas.tables.tags import RELEASE_CORRECTIONS

DRAWN_FROM = (RELEASE_CORRECTIONS, APPLIED_SHEDDING, TAGGER_BIN_CORRECTIONS, TAGGER_BIN_DRAWS)


def stored_draws(run: StoredRun, assessment: str) -> ReleaseDraws:
    """For a run of the recommended methods. Draw i has the same base rates in every assessment."""
    key = ", ".join(RELEASE_CORRECTIONS.key)
    query = f"""
        select
            bins.*,
            draws as tagger_draws,
            coalesce(borrowed_fish > modelled_fish + filled_fish, false) as is_borrowed,
            coalesce(uncorrected_fish, 0) as uncorrected_fish
        from {run.table(RELEASE_CORRECTIONS.name)} as bins
        left join {run.table(TAGGER_BIN_CORRECTIONS.name)} as tagger using ({key})
        left join {run.table(TAGGER_BIN_DRAWS.name)} as drawn using ({key})
        where assessment = ?
    """
    bins = run.connection.execute(query, [assessment]).to_arrow_table().to_pandas()
    bins = bins.sort_values(list(RELEASE_CORRECTIONS.key), ignore_index=True)  # SQL would copy every draw to sort
    shedding = run.rows(assessment, "programme, single_tag_draws, double_tag_draws", APPLIED_SHEDDING.name)
    rate, limits = run.corrections.base_mortality, run.corrections.base_mortality_range
    rng = np.random.default_rng(_seed(run, "base mortality"))
    survival = 1 - draws_in_range(rate, limits or half_to_twice(rate), run.draw_count, rng)
    retention = {programme: (np.array(single), np.array(double)) for programme, single, double in shedding}
    return release_draws(bins, retention, survival, _seed(run, f"usability of {assessment}"))


def _seed(run: StoredRun, subject: str) -> np.random.SeedSequence:
    return np.random.SeedSequence([run.seed, int.from_bytes(hashlib.sha256(subject.encode()).digest()[:8])])
