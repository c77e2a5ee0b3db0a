"""A chart that is played back looks like the one that matplotlib draws itself."""

import io

import numpy as np
from PIL import Image

from littoral.charts import Chart


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def busy_chart():
    chart = Chart("A title", columns=2, note="A note")
    x = np.linspace(0, 9, 40)
    panel = chart.panel("Clipped", x="Day", y="Two\nlines", ylim=(-0.5, 0.5))
    panel.band(x, np.sin(x) - 0.2, np.sin(x), "band", "simulated", edge="--")
    panel.points(x, np.cos(x), "dots", "observed", colour=1, low=np.cos(x) - 0.1, high=np.cos(x))
    panel = chart.panel(x=r"Cost in $", y="Log", log="y")
    panel.line(x, np.exp(x), "line", "simulated", colour=2, linestyle="-.")
    panel.axes.annotate(r"$\sqrt{x}$", (4, 10), (6, 3), arrowprops={"arrowstyle": "->"})
    return chart


def test_playback_and_palette_change_no_pixel_visibly():
    chart = busy_chart()
    direct = io.BytesIO()
    played = pixels(chart.render("png"))
    chart.figure.savefig(direct, format="png")
    assert np.abs(played - pixels(direct.getvalue())).max() <= 30
    # The palette's own colours stay exact, for those who digitise a figure.
    assert (played == (0xD5, 0x5E, 0x00)).all(axis=-1).any()


def test_nothing_is_written_beyond_the_edge_or_over_another_panel():
    chart = busy_chart()
    chart.render("svg")
    first, second = (axes.get_tightbbox() for axes in chart.figure.axes)
    assert 0 <= first.x0 < first.x1 <= second.x0 < second.x1 <= chart.figure.bbox.x1


def test_a_change_after_rendering_is_drawn():
    chart = busy_chart()
    chart.render("svg")
    chart.figure.axes[0].set_xlabel("Later")
    assert b"Later" in chart.render("svg")


def test_an_image_and_a_second_axis_are_kept():
    chart = Chart("")
    axes = chart.panel().axes
    axes.imshow([[0, 1]], aspect="auto")
    axes.twinx().set_ylabel("Second")
    assert b"<image" in chart.render("svg") and b"Second" in chart.render("svg")
