"""Plot: PNG, SVG, PDF and the plotted numbers, for each step of a paper's plot.py."""

import logging
import sys

import matplotlib as mpl
from matplotlib.figure import Figure

from littoral.authoring.step import Step
from littoral.charts import Chart
from littoral.charts.plain import PlainFigure
from littoral.pipeline.job import Job
from littoral.project.layout import FIGURE_SUFFIXES
from littoral.project.paper import Paper
from littoral.provenance.records import content_hash
from littoral.stages.paper_steps import call, functions, note_series, sources_of, step_error
from littoral.stages.products import Products
from littoral.writing.csv_text import to_csv

logger = logging.getLogger(__name__)


def build(job: Job) -> Products:
    sources = sources_of(job)
    products = Products()
    paper = sources.paper
    # No window opens, and no figure depends on a matplotlibrc of this machine.
    mpl.rcdefaults()
    mpl.use("agg")
    for name, function in functions(paper, "plot"):
        # A style that one step sets does not reach the next.
        with mpl.rc_context():
            drawn, trace = call(paper, "plot", function, Step(sources), object)
            chart = _as_chart(drawn, paper, name)
            numbers = chart.numbers()
            note_series(trace, numbers, name)
            plotted = to_csv(numbers).encode()
            # The id hashes only the numbers, so an unrelated edit does not change the figure.
            trace.provenance_id = f"littoral:{paper.id}/{name}:{content_hash(plotted)[:16]}"
            stem = f"{paper.results}/{name}"
            files = {f"{stem}.{e}": chart.render(e, trace.provenance_id) for e in FIGURE_SUFFIXES}
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close("all")
        products.add(name, trace, {**files, f"{stem}.csv": plotted})
    return products


def _as_chart(drawn: object, paper: Paper, name: str) -> Chart | PlainFigure:
    if isinstance(drawn, Chart):
        return drawn
    # Axes know their figure, and so do the grids of libraries built on matplotlib.
    figure = getattr(drawn, "figure", None)
    if not isinstance(figure, Figure):
        raise step_error(
            paper,
            "plot",
            name,
            f"the step returns {type(drawn).__name__}, not Chart or a matplotlib Figure",
            "Return one, with pyplot as `plt.gcf()`; or, if it is a helper, start its name with "
            "an underscore",
        )
    plain = PlainFigure(figure)
    if unread := plain.unread():
        logger.warning("%s.csv lacks the numbers of what is drawn as %s", name, ", ".join(unread))
    return plain
