from tests.etl.refresh.surrounded import surrounded
from tests.light import project

__all__ = ["project", "surrounded"]
