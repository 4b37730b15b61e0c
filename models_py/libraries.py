"""The parts of scipy and statsmodels that are slow to import. Each is imported when one of its names is first used.

Together they take over a second, which a project with nothing to fit need not wait for. So use none of them at the top
level of a module. scipy.sparse and scipy.special are light, and are imported in the usual way.
"""

import importlib
import threading
from typing import Any

# Two threads that enter a package by different modules can deadlock, which Python ends by failing one's import.
_one_import_at_a_time = threading.Lock()


class _OnFirstUse:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # as asked by tools that inspect a module's contents
            raise AttributeError(name)
        with _one_import_at_a_time:
            value = getattr(importlib.import_module(self._module), name)
        setattr(self, name, value)  # so that later uses do not wait for the lock
        return value


csgraph = _OnFirstUse("scipy.sparse.csgraph")
distance = _OnFirstUse("scipy.spatial.distance")
elementwise = _OnFirstUse("scipy.optimize.elementwise")
interpolate = _OnFirstUse("scipy.interpolate")
linalg = _OnFirstUse("scipy.linalg")
optimize = _OnFirstUse("scipy.optimize")
sparse_linalg = _OnFirstUse("scipy.sparse.linalg")
stats = _OnFirstUse("scipy.stats")

contingency_tables = _OnFirstUse("statsmodels.stats.contingency_tables")
glm = _OnFirstUse("statsmodels.genmod.generalized_linear_model")
glm_families = _OnFirstUse("statsmodels.genmod.families")
linear_model = _OnFirstUse("statsmodels.regression.linear_model")
numdiff = _OnFirstUse("statsmodels.tools.numdiff")
proportion = _OnFirstUse("statsmodels.stats.proportion")
