"""[tagger_effects]: the model of tagging conditions."""

from typing import Literal

from pydantic import Field

from tunaprep.etl.settings.base import Section


class TaggerSettings(Section):
    length_term: Literal["natural-spline"] = "natural-spline"
    """How recovery depends on length."""
    optimal_min_fish: int = Field(4000, ge=0)
    """Fewest modelled fish for a tagger or station to be chosen as the best."""
