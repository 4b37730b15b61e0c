"""[reporting_rates]: priors from tag seeding trials."""

from datetime import date

from pydantic import Field

from tunaprep.etl.settings.base import Section, Share


class ReportingSettings(Section):
    last_trial_date: date | None = None
    """Trials that start later are left out, because their tags are still being reported."""
    min_flag_share: Share = 0.01
    """Flags with this share of a region's catch, or less, get no weight in its prior."""
    draws: int = Field(10_000, ge=100, le=1_000_000)
    """Number of joint parameter draws."""
