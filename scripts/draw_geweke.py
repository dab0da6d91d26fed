from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.figures.exhibit import save_exhibits
from uncertainty_shocks.figures.geweke import geweke_exhibits

with running_job() as job:
    tests, points = read_table(job.inputs["geweke"]), read_table(job.inputs["geweke_quantiles"])
    save_exhibits(job, geweke_exhibits(tests, points, job.inputs["verdict"].read_text(encoding="utf-8")))
