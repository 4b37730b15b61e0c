"""An assessment's files for MULTIFAN-CL, with what the checks make of them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from tunaprep.etl.errors import InputError
from tunaprep.etl.exports.cautions import Caution, as_caution, caution_of
from tunaprep.etl.exports.frq_records import caution_if_uncorrected, new_catches, new_lengths
from tunaprep.etl.exports.originals import Originals, read_model, read_script
from tunaprep.etl.exports.run_flags import RunFlags, script_copy_name
from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.etl.exports.tag_blocks import FIRST_TAG_FLAGS, GroupValues, group_values, reporting_rates, tag_blocks
from tunaprep.etl.exports.tag_file import GroupKey, TagData
from tunaprep.etl.exports.value_sources import changes_since_previous, sources_csv
from tunaprep.etl.mfcl.checks import check_model
from tunaprep.etl.mfcl.faults import Fault, gather
from tunaprep.etl.mfcl.frq import FrqFile, patched_frq
from tunaprep.etl.mfcl.ini import IniFile, TagBlocks, patched_ini, rate_matrices_text
from tunaprep.etl.mfcl.tag import TagFile, tag_text


@dataclass(frozen=True)
class Variant:
    """Another tag file than the run's own, with some or all of its release groups."""

    description: str
    groups: Sequence[GroupKey]
    tag: TagFile
    mixing_periods: Mapping[GroupKey, int] = field(default_factory=dict)  # where they are not the run's


@dataclass(frozen=True)
class ModelFiles:
    contents: dict[str, bytes]  # by file name
    faults: list[Fault]
    warnings: list[str]  # where the files are not quite what the settings or the originals suggest
    groups: int = 0  # in the tag file
    recaptures: float = 0

    def messages(self, known_rules: Sequence[str] = ()) -> list[Caution]:
        faults = (fault for fault in self.faults if fault.rule not in known_rules)
        return [*(caution_of(fault, self.groups, self.recaptures) for fault in faults), *map(as_caution, self.warnings)]


def model_files(
    run: StoredRun, assessment: str, originals: Originals, variant: Variant | None = None, *, find_faults: bool = True
) -> ModelFiles:
    model, warnings = run.model(assessment), _left_out(run, assessment)
    title = f"{assessment}: {run.title}{f', {variant.description}' if variant else ''}"
    if not variant:
        data = TagData(run, assessment)
        variant = Variant("", data.groups, data.tag_file())
    tag, groups = variant.tag, variant.groups
    values = [
        settled._replace(mixing_periods=variant.mixing_periods.get(group, settled.mixing_periods))
        for group, settled in zip(groups, group_values(run, assessment, groups), strict=True)
    ]
    ini, frq = read_model(originals)
    fishery_count = _fishery_count(run, assessment, ini, frq)
    blocks = TagBlocks(reporting_rates(run, assessment, groups, fishery_count))
    contents = {f"{assessment}.tag": tag_text(tag, title).encode()}
    if fishery_count:
        heading = f"# {title}. {len(groups)} groups and the pooled row, {fishery_count} fisheries\n"
        contents[f"{assessment}_reporting_rates.txt"] = (heading + rate_matrices_text(blocks.rates)).encode()
    if ini:
        blocks = tag_blocks(ini, model, groups, blocks.rates, warnings, values)
        contents[f"{assessment}.ini"] = patched_ini(ini, blocks)
        warnings += _shedding_miscounted(run, assessment, groups, blocks)
    flags, flags_name = RunFlags(groups, values, blocks), f"{assessment}_flags.txt"
    contents[flags_name] = flags.text(title).encode()
    script, script_copy = originals.get("previous_script"), None
    if script and (copy := flags.in_script(script)):
        script_copy = script_copy_name(assessment)
        contents[script_copy] = copy
    if ini or model.shed_rate:
        [(previous_count,)] = run.rows(assessment, "max(previous_group_number)", "release_group_sources")
        cautions = flags.cautions(flags_name, read_script(originals), previous_count, script_copy)
        warnings += (caution for caution in cautions if ini or caution.notice_id == "run_script_flags")
    if model.previous_tag and not variant.description:
        contents[f"{assessment}_sources.csv"] = sources_csv(run, assessment)
        warnings += changes_since_previous(run, assessment)
    if frq:
        catches, lengths = new_catches(run, assessment, frq, warnings), new_lengths(run, assessment, frq, warnings)
        if catches or lengths:
            warnings += caution_if_uncorrected(run, frq.values.name)
        contents[f"{assessment}.frq"] = patched_frq(frq, len(tag.groups), catches, lengths)
        records = tuple(record._replace(lengths=tuple(lengths.get(record, record.lengths))) for record in frq.records)
        frq = replace(frq, group_count=len(tag.groups), records=records)
    elif ini:
        message = f"No .frq is named, so set the number of tag groups in yours to {len(tag.groups)}."
        warnings.append(Caution(message, "frq_not_named"))
    if not frq and (model.catch_fisheries or model.length_fisheries):
        message = "catch_fisheries and length_fisheries have no effect, since no .frq is named."
        warnings.append(Caution(message, "frq_not_named"))
    recaptures = sum(group.recaptured for group in tag.groups)
    faults = gather(check_model(tag, _with_flags_of_script(blocks, values), frq)) if find_faults else []
    return ModelFiles(contents, faults, warnings, len(tag.groups), recaptures)


def _with_flags_of_script(blocks: TagBlocks, values: Sequence[GroupValues]) -> TagBlocks:
    """So that the checks see the tag flags that the lines for the run script set."""
    rows = [
        (v.mixing_periods, *(v.other_tag_flags or FIRST_TAG_FLAGS[1:])) for v in values if v.mixing_periods is not None
    ]
    return blocks if blocks.tag_flags or len(rows) < len(values) else replace(blocks, tag_flags=tuple(rows))


def sensitivity_files(run: StoredRun, assessment: str, quantiles: Sequence[float], draw_count: int) -> ModelFiles:
    """Only the releases differ from the main tag file, so only the checks on them are reported."""
    if not quantiles and not draw_count:
        return ModelFiles({}, [], [])
    contents, broken = {}, []
    for name, tag, content in TagData(run, assessment).sensitivity_files(quantiles, draw_count):
        contents[name] = content
        broken.append(Counter(case.rule for case in check_model(tag)))
    if not contents:
        message = "There are no sensitivity files, since no tagger factor has an uncertainty."
        return ModelFiles({}, [], [Caution(message, "no_sensitivity_files")])
    warnings: list[str] = []
    if any(bins := [cases["overdrawn_bin"] for cases in broken]):
        message = f"Sensitivity files have {min(bins)} to {max(bins)} bin(s) with more recaptures than releases."
        warnings.append(Caution(message, "sensitivity_bins_overdrawn", level="note"))
    if files := sum("overdrawn_group" in cases for cases in broken):
        message = f"{files} sensitivity file(s) have a release group with more recaptures than releases."
        warnings.append(Caution(message, "sensitivity_groups_overdrawn", files / len(broken)))
    return ModelFiles(contents, [], warnings)


def _shedding_miscounted(run: StoredRun, assessment: str, groups: Sequence[GroupKey], blocks: TagBlocks) -> list[str]:
    """A refresh counts continuous shedding once in a programme, but its groups may differ, and so may another .ini."""
    if not run.is_recommended:
        return []
    columns = "programme, model_shed_rate, continuous_rate_per_month, basis, 1 - immediate_rate - single_tag_retention"
    applied = run.rows(assessment, columns, "applied_shedding")
    # A fit without times at liberty has the later loss within its immediate rate.
    untimed = f"from {run.table('shedding')} where subset = 'pooled' and not has_times"
    is_lumped = bool(run.connection.sql(untimed).fetchall())
    written = list(zip(groups, blocks.shed_rates or [0] * len(groups), strict=True))
    uncounted: list[float] = []
    twice: list[float] = []
    later_loss = 0
    for programme, left_to_model, continuous, basis, loss in applied:
        rates = [rate for group, rate in written if group.programme == programme]
        if left_to_model:
            uncounted += [left_to_model] * rates.count(0)
        elif any(rates) and (continuous or (is_lumped and basis == "estimate")):
            twice += filter(None, rates)
            later_loss = max(later_loss, loss if continuous else 0)
    warnings: list[str] = []
    if uncounted:
        message = (
            f"Continuous shedding is NOT counted in {len(uncounted)} release group(s): run {run.run_id} left it to a"
            f" shed rate of {max(uncounted):g}, and this .ini gives them none."
        )
        warnings.append(Caution(message, "shedding_not_counted"))
    if twice:
        message = (
            f"Shedding is counted TWICE in {len(twice)} release group(s): run {run.run_id} took continuous shedding"
            f" off the releases, and this .ini has a shed rate of {max(twice):g}."
        )
        warnings.append(Caution(message, "shedding_counted_twice", later_loss or None))
    return warnings


def _fishery_count(run: StoredRun, assessment: str, ini: IniFile | None, frq: FrqFile | None) -> int:
    """Refuse files of another model, in which the run's regions and fisheries would mean something else."""
    fisheries = run.rows(assessment, "fishery, region, listed", "fisheries")
    highest = fisheries[-1][0] if fisheries else 0
    if not (original := frq or ini):
        return max(run.model(assessment).fishery_count or 0, highest)
    name, remedy = original.values.name, f"Name this model's file, or correct assessments.{assessment}."
    count = original.fishery_count
    if not any(listed for *_, listed in fisheries):
        raise InputError(
            f"{name}: run {run.run_id} numbered the fisheries of {assessment} itself, so they are not this model's."
            " List the fisheries in the settings, or name a preset, and refresh."
        )
    if highest > count:
        raise InputError(f"{name}: there are {count} fisheries, but the assessment has a fishery {highest}. {remedy}")
    if frq:
        *_, (regions,) = run.rows(assessment, "distinct region", "region_edges")
        if regions != frq.region_count:
            raise InputError(
                f"{name}: there are {frq.region_count} regions, but the assessment has {regions}. {remedy}"
            )
        for fishery, region, _ in fisheries:
            if region != (theirs := frq.fishery_regions[fishery - 1]):
                raise InputError(f"{name}: fishery {fishery} is in region {theirs}, not region {region}. {remedy}")
    return count


def _left_out(run: StoredRun, assessment: str) -> list[str]:
    model = run.model(assessment)
    warnings: list[str] = []
    columns = "programme, fishery, reporting_group, recaptured, is_estimated"
    cells = run.rows(assessment, columns, "reporting_groups")
    if dropped := sum(recaptured for *_, recaptured, is_estimated in cells if not is_estimated):
        fewest = run.mfcl.min_group_returns
        why = f"have fewer than {fewest} returns and are" if fewest else "have few returns and stay, as previously,"
        message = (
            f"{dropped:,} recapture(s) are left out of the tag file, since their reporting groups {why} fixed at zero."
        )
        usable = sum(recaptured for *_, recaptured, _ in cells)
        warnings.append(Caution(message, "recaptures_fixed_at_zero", dropped / usable))
    if model.pooled_programme and cells and model.pooled_programme not in {cell[0] for cell in cells}:
        *_, (_, pooled) = run.rows(assessment, "is_pooled, programme", "reporting_groups")
        message = f"pooled_programme {model.pooled_programme} has no releases, so {pooled} takes its place."
        warnings.append(Caution(message, "pooled_programme_absent"))
    return warnings
