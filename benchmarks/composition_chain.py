"""From simulated fish to adjusted catch, by the product's own SQL and models, without the cost of a refresh."""

import numpy as np

from tests.dbt_project.direct import Models
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.simulate.catch import simulate_catch
from tunaprep.etl.simulate.observers import simulate_observers
from tunaprep.etl.simulate.schools import LAST_YEAR, Conditions, true_shares
from tunaprep.etl.stages.composition import options_of
from tunaprep.etl.warehouse.frames import read_frame
from tunaprep.models_py.composition import availability
from tunaprep.models_py.composition.adjustment import adjust
from tunaprep.models_py.composition.bootstrap import catch_intervals
from tunaprep.models_py.composition.cases import Ladders
from tunaprep.models_py.composition.mixed import MixedModel
from tunaprep.models_py.composition.mixed_intervals import curve_shifts, mixed_intervals
from tunaprep.models_py.composition.paired_smooth import fit_smooth
from tunaprep.models_py.composition.totals import Totals
from tunaprep.models_py.errors import CannotFitError
from tunaprep.schemas.tables import composition as model_inputs
from tunaprep.schemas.tables.composition import CATCH_COLUMNS
from tunaprep.schemas.tables.observers import PAIRED_LENGTHS, PAIRED_POINTS

_CATCH_SCALE = 0.02  # more strata would only cost time
_BOOTSTRAP_DRAWS = 200
_BUILT_FROM_THE_CURVE = {
    *("int_set_lengths", "int_set_catch", "int_set_length_shares", "int_curve_sensitivity"),
    *("int_set_replicates", "int_trip_replicates", "int_stratum_replicates"),
}


def dome(length_cm):
    """Fish of 65 cm are grabbed most readily, and those of 32 or 130 cm a fifth as often."""
    return np.exp(-(np.log(length_cm / 65) ** 2) / 0.3)


def quarterly_shocks(rng, sd=0.2):
    """Each species' abundance varies by year and quarter, and half as much again by area and by association."""
    shared, by_area, by_association = (
        rng.normal(0, spread, (LAST_YEAR + 1, 5, 2, 3)) for spread in (sd, sd / 2, sd / 2)
    )

    def shocks(places):
        when = places["year"].to_numpy(dtype=int), places["quarter"].to_numpy(dtype=int)
        east = (places["longitude"] >= 170).to_numpy(dtype=int)
        free = (places["set_type"] == "unassociated").to_numpy(dtype=int)
        return shared[*when, 0] + by_area[*when, east] + by_association[*when, free]

    return shocks


CONDITIONS = {
    "The demo's": lambda rng: Conditions(),
    "Dome, layered spill": lambda rng: Conditions(availability=dome, spill_layering=0.5),
    "Quarters and set size": lambda rng: Conditions(shocks=quarterly_shocks(rng), set_size_power=-0.15),
}


def simulated_inputs(scale, rng, conditions):
    observed = simulate_observers(scale, rng, conditions)
    catch = simulate_catch(_CATCH_SCALE, rng, conditions)
    return {"observer_sets": observed.sets, "length_samples": observed.samples, "catch": catch}


class Chain(Models):
    """The project in a folder, whose inputs can be replaced. The stages' part is played by the same pure functions."""

    def load(self, inputs):
        self._forget(self._built)
        for name, frame in inputs.items():
            self._replace(f"raw.{name}", frame.assign(record_id=np.arange(len(frame)), source_file=name))
        return self

    def read(self, table):
        return read_frame(self.connection, table, self.ref(table.name))

    def use_curve(self, curve):
        self._forget(self._built & _BUILT_FROM_THE_CURVE)
        self._replace("latest.availability", curve)

    def recommended(self):
        """The intervals of catch, and the availability curve."""
        smooth, catch = fit_smooth(self.read(PAIRED_LENGTHS)), self.read(model_inputs.CATCH_STRATA)
        self.use_curve(smooth.curve)
        model = MixedModel(self.read(model_inputs.SET_REPLICATES))
        shifts = curve_shifts(self.read(model_inputs.CURVE_SENSITIVITY), smooth.errors)
        strata = model.adjust(catch, 1)
        self._replace("latest.predicted_composition", strata[model_inputs.PREDICTED_COMPOSITION.column_names])
        return mixed_intervals(catch, model, strata, shifts, 0.95), smooth.curve

    def papers(self, rng):
        settings, catch = Settings(methods="papers").species_composition, self.read(model_inputs.CATCH_STRATA)
        dfs = range(settings.availability.min_df, settings.availability.max_df + 1)
        curve = availability.fit_spline(self.read(PAIRED_POINTS), dfs, settings.availability.intercept).curve
        try:
            availability.refuse_unless_positive(curve)
            self.use_curve(curve)
        except CannotFitError:
            self.use_curve(availability.joined_curve([(0, 1)]))
        strata = self.read(model_inputs.STRATUM_REPLICATES).query("without_fold == 0")
        ladders = Ladders(self.read(model_inputs.TRIP_REPLICATES), strata, options_of(settings))
        return catch_intervals(catch, adjust(catch, ladders), settings.family, _BOOTSTRAP_DRAWS, 0.95, rng), curve

    def true_catch(self, conditions):
        """For each row of the intervals. Catch that the settings exclude is taken to be logged rightly."""
        catch = self.read(model_inputs.CATCH_STRATA)
        logged = catch[CATCH_COLUMNS].fillna(0).to_numpy()
        true = true_shares(catch, conditions) * logged.sum(axis=1, keepdims=True)
        return Totals(catch).summed(np.where(catch[["exclusion"]].isna(), true, logged)).ravel()

    def _forget(self, models):
        for name in models:
            self.connection.execute(f"drop {'view' if name.startswith('stg_') else 'table'} {name}")
        self._built = self._built - models

    def _replace(self, table, frame):
        self.connection.register("incoming", frame)
        self.connection.execute(f"truncate {table}; insert into {table} by name from incoming")
