"""Run the dbt project against a warehouse, in this process, writing only to a scratch folder."""

import os
import threading
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import Context, copy_context
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any, ClassVar, cast

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.adapters.factory import adapter_management, get_adapter, register_adapter
from dbt.cli.flags import Flags, args_to_context
from dbt.cli.main import dbtRunner, dbtRunnerResult
from dbt.compilation import Compiler
from dbt.config.runtime import RuntimeConfig
from dbt.context.providers import generate_runtime_macro_context
from dbt.contracts.graph.manifest import Manifest
from dbt.contracts.graph.nodes import GenericTestNode, ModelNode, SingularTestNode
from dbt.events.logging import setup_event_logger
from dbt.flags import set_flags
from dbt.mp_context import get_mp_context
from dbt.task.run import ModelRunner
from dbt.task.test import TestRunner
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.context import set_invocation_context
from dbt_common.exceptions import DbtBaseException

from tunaprep import dbt_project
from tunaprep.etl.errors import InvariantError
from tunaprep.etl.refresh.parsed import parsed

DBT_PROJECT = Path(dbt_project.__file__).parent
_WAREHOUSE = "TUNAPREP_WAREHOUSE"  # the variable that profiles.yml reads
_MATERIALIZATIONS = ("table", "view", "test")

_one_project_at_a_time = threading.RLock()  # dbt keeps its connection and options in globals

DataTest = GenericTestNode | SingularTestNode

# To label its behaviour flags in a log that is switched off, dbt inspects the whole call stack for each flag of each
# command. That scans every imported module, and costs seconds.
BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt")  # type: ignore[method-assign]


class Dbt:
    """The project is parsed and compiled once: its SQL depends on neither the warehouse nor the settings.

    dbt's command line fixes its work before it starts, and takes a while to start. A refresh knows whether a model
    must be built only once those before it are, so it hands each to dbt's own runner in its turn.
    """

    _manifest: ClassVar[Manifest | None] = None

    def __init__(self, warehouse: Path, scratch: Path) -> None:
        self._warehouse = warehouse
        self._scratch = scratch.resolve()  # dbt would take a relative path from its own project's folder
        self._opened: tuple[RuntimeConfig, Context] | None = None
        Dbt._manifest = Dbt._manifest or parsed(DBT_PROJECT, self._compiled)
        nodes = Dbt._manifest.nodes.values()
        self.models = {node.name: node for node in nodes if isinstance(node, ModelNode)}
        self.data_tests = {node.name: node for node in nodes if isinstance(node, DataTest)}

    def relation(self, model: str) -> str:
        return f"{self.models[model].schema}.{model}"

    def run(self, models: Collection[str]) -> None:
        needs = {name: [reference.name for reference in self.models[name].refs] for name in models}
        self._execute(self.models[name] for name in TopologicalSorter(needs).static_order() if name in models)

    def test_invariants(self, only: Collection[str] | None = None) -> None:
        self._execute(self.data_tests[name] for name in only or self.data_tests)

    def invoke(self, *arguments: str) -> dbtRunnerResult:
        """Any command of dbt's, outside a session."""
        with _one_project_at_a_time, _own_environment(self._warehouse):
            try:
                outcome = dbtRunner().invoke([*arguments, *self._options()])
            finally:
                DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
        if not outcome.success:
            raise _bug(_failures(outcome))
        return outcome

    @contextmanager
    def session(self) -> Iterator[RuntimeConfig]:
        """Within it, several threads may build models and run tests at once."""
        with _one_project_at_a_time, adapter_management():
            with _own_environment(self._warehouse):
                set_invocation_context(dict(os.environ))
                flags = Flags(args_to_context(["run", *self._options()]))
                set_flags(flags)  # type: ignore[no-untyped-call]
                setup_event_logger(flags)
                config = RuntimeConfig.from_args(flags)
            register_adapter(config, get_mp_context())
            adapter = get_adapter(config)
            adapter.set_macro_context_generator(generate_runtime_macro_context)
            adapter.set_macro_resolver(self._manifest)
            self._opened = config, copy_context()
            try:
                yield config
            finally:
                self._opened = None
                adapter.connections.clear_thread_connection()
                DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]

    def _execute(self, nodes: Iterable[ModelNode | DataTest]) -> None:
        with nullcontext() if self._opened else self.session():
            config, context = cast(tuple[RuntimeConfig, Context], self._opened)
            for node in nodes:
                context.copy().run(self._execute_one, node, config)

    def _execute_one(self, node: ModelNode | DataTest, config: RuntimeConfig) -> None:
        adapter = get_adapter(config)
        runner = (ModelRunner if isinstance(node, ModelNode) else TestRunner)(config, adapter, node, 1, 1)
        try:
            with adapter.connection_named(node.unique_id, node):
                result = runner.run(node, self._manifest)  # type: ignore[no-untyped-call]
        except DbtBaseException as error:
            raise _bug([f"{node.name}: {error}"]) from error
        if result.status not in ("success", "pass"):
            raise _bug([f"{node.name}: {result.message}"])

    def _compiled(self) -> Manifest:
        manifest = cast(Manifest, self.invoke("parse").result)
        with self.session() as config:
            get_adapter(config).set_macro_resolver(manifest)
            for node in manifest.nodes.values():
                Compiler(config).compile_node(cast(Any, node), manifest, write=False)
        # dbt sets up every macro that it knows for each model, and compiled SQL needs only those that store it.
        needed = _macros_to_materialize(manifest)
        macros = {name: macro for name, macro in manifest.macros.items() if name in needed}
        return Manifest(nodes=manifest.nodes, sources=manifest.sources, macros=macros, metadata=manifest.metadata)

    def _options(self) -> list[str]:
        return [
            *("--project-dir", str(DBT_PROJECT), "--profiles-dir", str(DBT_PROJECT)),
            *("--profile", "tunaprep", "--target", "warehouse"),
            *("--target-path", str(self._scratch / "dbt"), "--log-path", str(self._scratch / "dbt")),
            *("--log-level", "none", "--log-level-file", "none"),
            *("--no-send-anonymous-usage-stats", "--no-version-check", "--no-write-json", "--no-populate-cache"),
        ]


def _macros_to_materialize(manifest: Manifest) -> set[str]:
    @cache
    def with_those_called(name: str) -> set[str]:
        return {name}.union(*map(with_those_called, set(manifest.macros[name].depends_on.macros) - {name}))

    found = (manifest.find_materialization_macro_by_name("tunaprep", kind, "duckdb") for kind in _MATERIALIZATIONS)
    return set().union(*(with_those_called(macro.unique_id) for macro in found if macro))


@contextmanager
def _own_environment(warehouse: Path) -> Iterator[None]:
    """dbt takes any option from a variable, and a caller who uses dbt for other work may have set some."""
    callers = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith(("DBT_", _WAREHOUSE))}
    os.environ[_WAREHOUSE] = str(warehouse.resolve())
    try:
        yield
    finally:
        del os.environ[_WAREHOUSE]
        os.environ.update(callers)


def _bug(failures: list[str]) -> InvariantError:
    heading = "A check on tunaprep's own work failed, so nothing was published. This is a bug in tunaprep:"
    return InvariantError("\n".join([heading, *failures]))


def _failures(outcome: dbtRunnerResult) -> list[str]:
    if outcome.exception:
        return [str(outcome.exception)]
    results: Any = outcome.result
    return [f"{result.node.name}: {result.message}" for result in results if result.status in ("error", "fail")]
