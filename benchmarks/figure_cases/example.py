"""Draws docs/examples/scan.png from simulated numbers.

From the benchmarks folder: python -m figure_cases.example ../docs/examples/scan.png
"""

import sys

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

from figure_cases.case import Array

NEW_YEAR = np.datetime64("1975-01-01")
DAYS = np.arange(10, 360, 14)


def prey(days: Array) -> Array:
    return np.asarray(2 + 600 * np.exp(-0.055 * np.abs(days - 136)))


def predator(days: Array) -> Array:
    return np.asarray(4 + 90 * np.exp(-0.035 * np.abs(days - 206)))


def threshold(days: Array) -> Array:
    return np.asarray(30 + 20 * np.cos(2 * np.pi * days / 365))


def draw(file: str) -> None:
    figure = Figure((6.4, 4.4), dpi=100, layout="constrained")
    canvas = FigureCanvasAgg(figure)
    axes = figure.add_subplot()
    year = np.arange(366)
    axes.plot(NEW_YEAR + DAYS, prey(DAYS), "ko", label="prey")
    axes.plot(NEW_YEAR + DAYS, predator(DAYS), "ko", mfc="none", label="predator")
    axes.plot(NEW_YEAR + year, threshold(year), "k--", linewidth=1, label="threshold")
    axes.set(xlim=NEW_YEAR + year[[0, -1]], ylim=(1, 1000), yscale="log")
    axes.set(xlabel="1975 (simulated data)", ylabel="Individuals per 10 cm²")
    axes.xaxis.set_major_locator(MonthLocator([1, 4, 7, 10]))  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(DateFormatter("%-d %b"))  # type: ignore[no-untyped-call]
    axes.legend(loc="upper right")
    figure.get_layout_engine().set(w_pad=0.2, h_pad=0.2)  # type: ignore[union-attr,call-arg]
    canvas.draw()  # type: ignore[no-untyped-call]
    image = Image.fromarray(np.asarray(canvas.buffer_rgba()))  # type: ignore[no-untyped-call]
    scan = image.convert("L").rotate(1.5, Image.Resampling.BICUBIC, fillcolor=255)
    scan.filter(ImageFilter.GaussianBlur(0.4)).quantize(16).save(file, optimize=True)


if __name__ == "__main__":
    draw(sys.argv[1])
