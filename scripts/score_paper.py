from importlib import import_module

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.report.scorecard import read_published, score_table

with running_job() as job:
    paper, study, published = (
        import_module(f"{job.params['package']}.scores"),
        Study(job),
        job.inputs["published"],
    )
    scores, causes = paper.scores(study), []
    # The recipes take the paper's own variables and regimes for granted.
    if hasattr(paper, "causes") and job.params["authors_data"] and not job.params["changed"]:
        ours = {score.item: float(score.ours) for score in scores}
        causes = paper.causes(
            study, read_published(published).assign(ours=lambda table: table.index.map(ours))
        )
    write_table(job.outputs["scores"], score_table(published, scores, job.params, causes))
