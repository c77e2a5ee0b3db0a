import subprocess
import sys
from typing import Any

import numpy as np
import pytest
from PIL import Image

from littoral.digitising.spec import source_files


def test_columns_and_pixels(diagonal: Any, command: Any) -> None:
    spec = diagonal.spec(format=1)
    assert list(command(spec).table) == ["series", "x", "y", "x_error", "y_error"]
    drawn = [diagonal.pixel(value, value) for value in range(10, 100, 20)]
    np.testing.assert_allclose(command(spec, "--pixels").table[["column", "row"]], drawn, atol=0.5)


def test_the_overlay_marks_the_points_and_overwrites_nothing(diagonal: Any, command: Any) -> None:
    spec = diagonal.spec({"name": "=$\\beta_{$ µ"})
    overlay = diagonal.folder / "overlay.png"
    assert command(spec, "--overlay", overlay).table.series[0] == "'=$\\beta_{$ µ"
    column, row = map(round, diagonal.pixel(50, 50))
    assert np.ptp(np.asarray(Image.open(overlay))[row, column + 8]) > 50  # Coloured, not grey.
    first = overlay.read_bytes()
    assert "--force" in command(spec, "--overlay", overlay).refusal
    assert command(spec, "--overlay", overlay, "--force").code == 0
    assert overlay.read_bytes() == first
    assert "being digitised" in command(spec, "--overlay", diagonal.image, "--force").refusal


@pytest.mark.parametrize(
    ("series", "changes", "cause"),
    [
        ([{"color": "red"}], {}, "key series.0.color: no such key. Write 'colour'"),
        ([{"colour": None}], {}, "a bare # starts a comment"),
        ([{"colour": "reddish"}], {}, "'reddish' is not a colour"),
        ([{"dashed": True}], {}, "does not apply"),
        ([{}, {}], {}, "two series are named 'prey'"),
        ([{}, {"name": "other"}], {}, "have the same colour"),
        ([{"marker": [100, 100]}], {}, "no marker"),
        ([{"marker": [2, 2]}], {}, "no marker"),
        ([{}], {"format": 2}, "this release reads 1"),
        ([{}], {"image": "lost.png"}, "there is no file"),
        ([{}], {"area": [900, 900, 950, 950]}, "'area'"),
    ],
)
def test_bad_specs(series: Any, changes: Any, cause: str, diagonal: Any, command: Any) -> None:
    assert cause in command(diagonal.spec(*series, **changes)).refusal


def test_an_image_needs_a_spec(diagonal: Any, command: Any) -> None:
    assert "write a spec" in command(diagonal.image).refusal


def test_source_files_are_known_without_the_heavy_libraries(diagonal: Any) -> None:
    spec = diagonal.spec({"colour": "black"})
    assert source_files(spec) == [spec, diagonal.image]
    assert source_files(spec.with_suffix(".tar")) == [spec.with_suffix(".tar")]
    script = (
        "import sys, pathlib; from littoral.digitising.spec import source_files;"
        "source_files(pathlib.Path(sys.argv[1]));"
        "assert not {'numpy', 'pandas', 'cv2'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, spec], check=True)
