"""The jobs of the target `validation`."""

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.home import HOME, PACKAGE
from uncertainty_shocks.core.schema import checked, load_yaml
from uncertainty_shocks.plan.config import SCHEMAS, Config, Settings, merge
from uncertainty_shocks.plan.exhibits import exhibit_outputs
from uncertainty_shocks.plan.graph import KEY, Graph

CHAINS_PER_CHUNK = 128


def add_validation(graph: Graph, settings: Settings) -> list[str]:
    """Returns the names of its drawing jobs."""
    merged = merge(load_yaml(HOME / "config" / "validation.yaml"), settings.user.get("validation") or {})
    config = checked(merged, SCHEMAS["validation"], "validation", settings.effort)
    return [_add_geweke(graph, settings, config["geweke"])]


def _add_geweke(graph: Graph, settings: Settings, config: Config) -> str:
    families = [path.stem for path in sorted((PACKAGE / "validation" / "samplers").glob("[!_]*.py"))]
    for name in config.keys() - {"default", *families}:
        raise InputError(f"validation.geweke.{name} is no family of samplers. {suggest(name, families)}")
    chunks: dict[str, str] = {}
    for family in families:
        module, counts = (
            f"{PACKAGE.name}.validation.samplers.{family}",
            config["default"] | config.get(family, {}),
        )
        for start in range(0, counts["chains"], CHAINS_PER_CHUNK):
            chains = min(CHAINS_PER_CHUNK, counts["chains"] - start)
            chunks[f"{family}/{start}"] = graph.add(
                f"validate/{family}/{KEY}",
                "run_geweke",
                outputs={"chunk": f".cache/chunks/validation/{family}/{KEY}.parquet"},
                params={"module": module, "seed": settings.seed, "start": start, "chains": chains}
                | {"draws": counts["draws"]},
                modules=[module],
                # The first chunk compiles the kernels for the others.
                waits_for=[chunks[f"{family}/0"]] if start else [],
            ).outputs["chunk"]
    tables = {name: f"validation/{name}.parquet" for name in ("geweke", "geweke_quantiles")}
    graph.add("validation/geweke", "compare_geweke", inputs=chunks, outputs=tables)
    # A job that fails loses its outputs, so the verdict has a job of its own.
    verdict = graph.add(
        "validation/verdict",
        "judge_geweke",
        inputs=tables,
        outputs={"verdict": "validation/geweke_verdict.txt"},
    )
    return graph.add(
        "draw_paper/geweke",
        "draw_geweke",
        inputs=tables | verdict.outputs,
        outputs=exhibit_outputs("validation/geweke", families, ["table_geweke"]),
        params={"effort": settings.effort},
    ).name
