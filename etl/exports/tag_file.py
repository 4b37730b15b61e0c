"""An assessment's tag file, with its corrections as estimated or at other values that they may have."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from tunaprep.etl.errors import InputError
from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.etl.mfcl.tag import Recapture, ReleaseGroup, TagFile, programme_word, tag_text

DECIMALS = 6
_GROUP = "programme, region, year, quarter"


class GroupKey(NamedTuple):
    programme: str
    region: int
    year: int
    quarter: int


class TagData:
    def __init__(self, run: StoredRun, assessment: str, cutoff: float | None = None) -> None:
        """With a cut-off, recaptures are dated as in its files and not as in the main ones."""
        self._run, self._assessment = run, assessment
        [self._bins] = run.rows(assessment, "first_bin_cm, bin_count, bin_width_cm", "assessments")
        self.groups = [GroupKey(*row[1:]) for row in run.rows(assessment, f"group_number, {_GROUP}", "release_groups")]
        self._row_of = {group: row for row, group in enumerate(self.groups)}
        self._effective = np.zeros((len(self.groups), self._bins[1]))
        self._before_tagger = np.zeros_like(self._effective)
        amounts = "effective_releases, released * usability_factor * base_factor"
        for *key, effective, before in run.rows(
            assessment, f"{_GROUP}, length_bin_cm, {amounts}", "release_corrections"
        ):
            cell = self._cell(*key)
            self._effective[cell], self._before_tagger[cell] = effective, before
        self._recaptures = self._read_recaptures(cutoff)

    def _cell(self, programme: str, region: int, year: int, quarter: int, length_cm: float) -> tuple[int, int]:
        first_cm, _, width_cm = self._bins
        return self._row_of[GroupKey(programme, region, year, quarter)], round((length_cm - first_cm) / width_cm)

    def _read_recaptures(self, cutoff: float | None) -> dict[GroupKey, list[Recapture]]:
        """Less those of reporting groups fixed at zero, which the model could not predict."""
        cells = self._run.rows(self._assessment, "programme, fishery, is_estimated", "reporting_groups")
        is_estimated = {(programme, fishery): estimated for programme, fishery, estimated in cells}
        found = defaultdict(list)
        for (*key, length_cm, fishery, year, quarter), fish in sorted(self._dated_recaptures(cutoff).items()):
            group = GroupKey(*key)
            if is_estimated[group.programme, fishery]:
                found[group].append(Recapture(int(length_cm), fishery, year, middle_month(quarter), fish))
        return found

    def _dated_recaptures(self, cutoff: float | None) -> Counter[tuple[Any, ...]]:
        """Fish by release group, length, fishery, year and quarter, after any moves for days at liberty."""
        columns = f"{_GROUP}, length_bin_cm, fishery, recapture_year, recapture_quarter"
        columns += ", coalesce(raised_recaptures, recaptured)"
        dated = Counter({row[:-1]: row[-1] for row in self._run.rows(self._assessment, columns, "recaptures")})
        columns += ", moved_to_year, moved_to_quarter, cutoff, is_main"
        for *key, fish, year, quarter, case, is_main in self._run.rows(self._assessment, columns, "moved_recaptures"):
            if year and (is_main if cutoff is None else case == cutoff):
                dated[tuple(key)] -= fish
                dated[*key[:-2], year, quarter] += fish
        return +dated

    def tag_file(self, releases: np.ndarray | None = None) -> TagFile:
        by_group = (self._effective if releases is None else releases).round(DECIMALS).tolist()
        groups = (
            ReleaseGroup(
                programme_word(group.programme),
                group.region,
                group.year,
                middle_month(group.quarter),
                tuple(fish),
                tuple(self._recaptures[group]),
            )
            for group, fish in zip(self.groups, by_group, strict=True)
        )
        first_cm, bin_count, width_cm = self._bins
        return TagFile(first_cm, bin_count, width_cm, tuple(groups))

    def content(self, tag: TagFile, variant: str = "") -> bytes:
        return tag_text(tag, f"{self._assessment}: {self._run.title}{variant}").encode()

    def sensitivity_files(self, quantiles: Sequence[float], draw_count: int) -> Iterator[tuple[str, TagFile, bytes]]:
        """Names and contents. The groups and recaptures are those of the main file, so one .ini and .frq serve all."""
        varied = "all corrections" if self._run.is_recommended else "tagger factors"
        keys, draws = self._joint_draws() if self._run.is_recommended else self._tagger_draws()
        if not keys:
            return
        if draw_count > draws.shape[1]:
            raise InputError(
                f"Run {self._run.run_id} holds {draws.shape[1]} draws of the tagger factors, not {draw_count}."
                " Ask for fewer sensitivity files, or refresh with more draws in [tagger_effects]."
            )
        cells = tuple(np.array([self._cell(*key) for key in keys]).T)
        undrawn = 1 if self._run.is_recommended else self._before_tagger[cells]
        variants = [(f"q{q!r}", f"quantile {q!r}", np.quantile(draws, q, axis=1)) for q in sorted(set(quantiles))]
        variants += [(f"draw{i + 1:04}", f"joint draw {i + 1}", draws[:, i]) for i in range(draw_count)]
        for suffix, description, drawn in variants:
            releases = self._effective.copy()
            releases[cells] = undrawn * drawn
            tag = self.tag_file(releases)
            yield f"{self._assessment}_{suffix}.tag", tag, self.content(tag, f", {varied} at {description}")

    def _tagger_draws(self) -> tuple[list[tuple[Any, ...]], np.ndarray]:
        """The bins whose tagger factor varies, and (bins, draws) of that factor."""
        rows = self._run.rows(self._assessment, f"{_GROUP}, length_bin_cm, draws", "tagger_bin_draws")
        return [row[:-1] for row in rows], np.array([row[-1] for row in rows])

    def _joint_draws(self) -> tuple[list[tuple[Any, ...]], np.ndarray]:
        """Every bin, and (bins, draws) of its effective releases."""
        from tunaprep.etl.exports.release_draws import stored_draws  # scipy is slow to import

        draws = stored_draws(self._run, self._assessment)
        return list(draws.bins[[*GroupKey._fields, "length_bin_cm"]].itertuples(index=False)), draws.by_bin()


def middle_month(quarter: int) -> int:
    return 3 * quarter - 1
