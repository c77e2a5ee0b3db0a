"""Plot: PNG, SVG, PDF and the plotted numbers, for each step of a paper's plot.py."""

from littoral.authoring.step import Step
from littoral.charts import Chart
from littoral.pipeline.jobs import FIGURE_SUFFIXES, Job
from littoral.provenance.records import content_hash
from littoral.stages.paper_steps import call, functions, note_series, sources_of
from littoral.stages.products import Products
from littoral.writing.csv_text import to_csv


def build(job: Job) -> Products:
    sources, products = sources_of(job), Products()
    paper = sources.paper
    for name, function in functions(paper, "plot"):
        chart, trace = call(paper, "plot", function, Step(sources), Chart)
        numbers = chart.numbers()
        note_series(trace, numbers, name)
        plotted = to_csv(numbers).encode()
        # From the plotted numbers alone, so that an unrelated edit leaves the figure's bytes alone.
        trace.provenance_id = f"littoral:{paper.id}/{name}:{content_hash(plotted)[:16]}"
        stem = f"{paper.results}/{name}"
        files = {f"{stem}.{end}": chart.render(end, trace.provenance_id) for end in FIGURE_SUFFIXES}
        products.add(name, trace, {**files, f"{stem}.csv": plotted})
    return products
