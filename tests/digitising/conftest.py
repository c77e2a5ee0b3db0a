import io
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import matplotlib as mpl
import pandas as pd
import pytest
import yaml
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from PIL import Image

from littoral.cli import main

# The tests share the benchmark's figures and its scoring.
sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
cv2.setNumThreads(1)  # On images this small, more threads only spend more CPU time.


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def table(self) -> pd.DataFrame:
        assert self.code == 0, self.err
        return pd.read_csv(io.StringIO(self.out))

    @property
    def refusal(self) -> str:
        assert (self.code, self.out, self.err.count("\n")) == (2, "", 1)
        return self.err


@pytest.fixture
def command(capsys: pytest.CaptureFixture[str]) -> Callable[..., Outcome]:
    def run(*words: object) -> Outcome:
        code = main(["digitise", *map(str, words)])
        return Outcome(code, *capsys.readouterr())

    return run


class Plot:
    """A plot from 0 to 100 on both axes, and its spec, whose ticks are at 20 and 80."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.image = folder / "plot.png"
        self.figure = Figure((5, 4), dpi=100)
        self.axes: Axes = self.figure.add_subplot(xlim=(0, 100), ylim=(0, 100))

    def pixel(self, x: float, y: float) -> list[float]:
        right, up = self.axes.transData.transform((x, y))
        return [float(right) - 0.5, 400 - float(up) - 0.5]

    def ticks(self, axis: str, values: dict[float, Any]) -> list[dict[str, Any]]:
        """Ticks at the keys' places, labelled with the values."""
        return [
            {"pixel": self.pixel(at, 0) if axis == "x" else self.pixel(0, at), "value": value}
            for at, value in values.items()
        ]

    def key(self, legend: Legend, index: int = 0) -> list[float]:
        """The pixel in the middle of one of a legend's keys."""
        self.figure.draw_without_rendering()
        middle = legend.legend_handles[index].get_window_extent().get_points().mean(axis=0)
        return self.pixel(*self.axes.transData.inverted().transform(middle))

    def add_diagonal(self) -> None:
        """Black dots at (10, 10), (30, 30) and so on to (90, 90)."""
        self.axes.plot(range(10, 100, 20), range(10, 100, 20), "ko")

    def draw(self) -> Path:
        if not self.image.exists():
            # Finding a place for labels and titles that are empty takes a third of the drawing.
            for axis in (self.axes.xaxis, self.axes.yaxis):
                if not axis.get_label_text():
                    axis.set_label_coords(0, 0)
            self.axes.set_title(self.axes.get_title(), y=1)
            # Drawn large and reduced, because matplotlib moves markers to whole pixels.
            self.figure.set_dpi(300)
            pixels, size = FigureCanvasAgg(self.figure).print_to_buffer()
            large = Image.frombuffer("RGBX", size, pixels)
            large.reduce(3).convert("RGB").save(self.image, compress_level=1)
            self.figure.set_dpi(100)
        return self.image

    def spec(self, *series: dict[str, Any], **changes: Any) -> Path:
        self.draw()
        content = {
            "image": self.image.name,
            **{axis: {"ticks": self.ticks(axis, {20: 20, 80: 80})} for axis in "xy"},
            "series": [{"name": "prey", "kind": "points", **one} for one in series or [{}]],
            **changes,
        }
        path = self.folder / "plot.yaml"
        path.write_text(yaml.safe_dump({key: part for key, part in content.items() if part}))
        return path


@pytest.fixture
def plot(tmp_path: Path) -> Plot:
    return Plot(tmp_path)


@pytest.fixture(scope="session")
def diagonal_image(tmp_path_factory: pytest.TempPathFactory) -> bytes:
    mpl.rcdefaults()
    plot = Plot(tmp_path_factory.mktemp("diagonal"))
    plot.add_diagonal()
    return plot.draw().read_bytes()


@pytest.fixture
def diagonal(plot: Plot, diagonal_image: bytes) -> Plot:
    """The plot with its diagonal of dots, already drawn."""
    plot.add_diagonal()
    plot.image.write_bytes(diagonal_image)
    return plot


@pytest.fixture(autouse=True)
def default_style():
    """A Chart made by an earlier test leaves its style in matplotlib."""
    mpl.rcdefaults()
