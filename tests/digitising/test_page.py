"""The page for clicking a spec, in headless Chromium and without a network."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from figure_cases import example
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("editor")
EXAMPLES = Path(__file__).parents[2] / "docs/examples"
PATIENCE = 60_000  # Milliseconds.


class Editor:
    def __init__(self, page, command, folder):
        self.page = page
        self.command = command
        self.folder = folder

    def open(self, file):
        assert self.command(file, "--edit", self.folder / "page.html", "--force").code == 0
        self.page.goto((self.folder / "page.html").as_uri())
        self.width = int(self.page.get_attribute("#figure", "width"))

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def on_screen(self, pixel):
        """By where the browser shows the image, and not by the page's own arithmetic."""
        box = self.page.locator("#figure").bounding_box()
        return np.add([box["x"], box["y"]], np.add(pixel, 0.5) * box["width"] / self.width).tolist()

    def click(self, tool, *pixels):
        self.page.locator("#tools").get_by_text(tool, exact=True).click()
        for pixel in pixels:
            self.page.mouse.click(*self.on_screen(pixel))

    def drag(self, tool, start, end):
        self.press(tool)
        self.page.mouse.move(*self.on_screen(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_screen(end), steps=2)
        self.page.mouse.up()

    def shows(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text, timeout=PATIENCE)

    def save(self, button="Save the spec"):
        with self.page.expect_download() as download:
            self.press(button)
        download.value.save_as(path := self.folder / download.value.suggested_filename)
        return path

    def table(self):
        """The command's table for the saved spec, which the page's own CSV must equal."""
        outcome = self.command(self.save())
        assert self.save("Download CSV").read_text(encoding="utf-8") == outcome.out
        return outcome.table

    def clicks(self):
        return self.page.evaluate("window.clicks")


@pytest.fixture
def editor(browser, command, tmp_path):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    faults = []
    page.set_default_timeout(PATIENCE)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda one: re.match("file:|data:|blob:", one.url) or faults.append(one.url))
    page.add_init_script("clicks = 0; addEventListener('pointerdown', () => clicks++, true)")
    page.context.set_offline(True)
    yield Editor(page, command, tmp_path)
    page.close()
    assert faults == []


def test_from_an_image_to_the_right_values(editor, diagonal, command):
    diagonal.image.unlink()
    diagonal.axes.plot([20, 40, 85], [60, 75, 15], "ks", markerfacecolor="none", markersize=8)
    diagonal.axes.plot([10], [90], "ko")  # As a legend's key would be.
    editor.open(diagonal.draw())
    page = editor.page
    editor.shows("#problems", "Type the value of each x tick")
    assert page.locator("#save").is_disabled()
    for field, value in {"x-0": "0", "x-1": "100", "y-0": "0"}.items():
        page.fill(f"#tick-{field}", value)
    page.fill("#name-0", "no # 1")
    # In place of the tick that was found, one that is clicked two pixels off.
    editor.press("Remove y b")
    editor.click("y tick", np.add(diagonal.pixel(0, 80), [1, 2]))
    page.keyboard.type("8e1")
    editor.click("Example", diagonal.pixel(30, 30))
    editor.press("New series")
    page.fill("#name-1", "</script>")
    editor.drag("Example", diagonal.pixel(17, 64), diagonal.pixel(23, 56))
    editor.drag("Exclude box", diagonal.pixel(5, 95), diagonal.pixel(15, 85))
    assert page.locator("#download").is_disabled()  # These series must be searched for.
    table = command(spec := editor.save()).table
    assert table.series.tolist() == ["no # 1"] * 5 + ["</script>"] * 3
    dots = [[v, v] for v in range(10, 100, 20)]
    squares = [[20, 60], [40, 75], [85, 15]]
    np.testing.assert_allclose(table[["x", "y"]], dots + squares, atol=0.3)

    editor.open(spec)
    editor.shows("#series", "5 found")
    editor.click("Remove", diagonal.pixel(70, 70))
    editor.click("Remove", diagonal.pixel(90, 90))
    editor.press("Undo")
    page.mouse.move(*editor.on_screen(diagonal.pixel(60, 40)))
    page.mouse.wheel(0, -200)
    page.wait_for_function("zoom > 2")
    editor.press("Zoom in")
    editor.click("Add point", diagonal.pixel(60, 40))
    editor.shows("#series", "4 found, 1 added, 1 removed")
    shown = re.findall(r"[xy] = ([\d.]+)", page.text_content("#place"))
    np.testing.assert_allclose(np.array(shown, float), [60, 40], atol=0.3)
    dots[3] = [60, 40]
    editor.press("Fit")
    editor.click("Move", diagonal.pixel(10, 10))
    editor.shows("#series", "4 found, 1 added, 1 removed")  # Selecting it changes nothing.
    page.keyboard.press("Shift+ArrowUp")
    dots[0] = [10, 10 + 5 / 3.08]
    np.testing.assert_allclose(editor.table()[["x", "y"]], dots + squares, atol=0.3)


def test_a_spec_is_saved_as_it_came(editor, diagonal):
    series = {"name": 7, "colour": "#000000", "anchor": "centroid", "add": [[100.25, 100]]}
    spec = diagonal.spec(
        series,
        x={"scale": "date", "ticks": diagonal.ticks("x", {0: "1975-01-01", 100: "1975-04-11"})},
        y={"scale": "log", "ticks": diagonal.ticks("y", {0: 1e-7, 100: 1e21})},
        area=[60, 40, 450, 360],
        format=1,
    )
    before = yaml.safe_load(spec.read_text())
    editor.open(spec)
    editor.shows("#series", "5 found, 1 added")
    assert yaml.safe_load(editor.save().read_text()) == before


def test_a_scan_by_hand_from_image_to_csv(editor, command):
    """A tilted scan with dates and a log axis. The search only says where to aim."""
    aims = command(EXAMPLES / "scan.yaml", "--pixels").table.query("series == 'prey'")
    editor.open(shutil.copy(EXAMPLES / "scan.png", editor.folder))
    page = editor.page
    page.select_option("#scale-x", "date")
    page.select_option("#scale-y", "log")
    for axis, values in {"x": "1975-01-01 1976-01-01", "y": "1 1000"}.items():
        page.click(f"#tick-{axis}-0")
        for value in values.split():
            page.keyboard.type(value)
            page.keyboard.press("Tab")
    editor.click("Add point", *aims[["column", "row"]].to_numpy())
    editor.shows("#table", f"{len(example.DAYS)} row(s)")
    table = editor.table()
    days = (pd.to_datetime(table.x) - example.NEW_YEAR) / pd.Timedelta(days=1)
    np.testing.assert_allclose(days, example.DAYS, atol=1.5)
    np.testing.assert_allclose(table.y, example.prey(example.DAYS), rtol=0.05)
    # Two fields, a tool and two buttons. The two scales are chosen without a click here.
    assert editor.clicks() == len(example.DAYS) + 5


def test_dragging_arrow_keys_undo_error_bars_and_a_second_axis(editor, diagonal):
    at = diagonal.pixel
    page = editor.page
    editor.open(diagonal.spec({"by_hand": True, "add": [at(20, 20), at(40, 40), at(60, 60)]}))
    editor.drag("Move", at(20, 20), at(25, 70))
    for key in ("Shift+ArrowUp", "ArrowUp", "ArrowRight", "Control+z", "Control+z", "Control+y"):
        page.keyboard.press(key)
    editor.click("Move", at(60, 60))
    page.keyboard.press("Delete")
    editor.click("Error bar", at(40, 50), at(40, 35), at(70, 90))
    editor.shows("#problems", "in line with no value")
    editor.click("Add point", at(40, 40))
    editor.shows("#problems", "two points nearly coincide")
    editor.press("Undo")
    editor.press("Undo")
    assert page.text_content("#problems") == ""
    for height, value in ((0, "5"), (100, "-5")):
        editor.click("y2 tick", at(100, height))
        page.keyboard.type(value)
    editor.press("New series")
    page.select_option("#axis-1", "y2")
    editor.click("Add point", at(80, 80))
    left, top, width, height = map(float, page.get_attribute("#magnifier", "viewBox").split())
    np.testing.assert_allclose([left + width / 2, top + height / 2], at(80, 80), atol=0.6)
    expected = [[25, 70 + 5.5 / 3.08, np.nan, np.nan], [40, 40, 35, 50], [80, -3, np.nan, np.nan]]
    np.testing.assert_allclose(editor.table()[["x", "y", "y_low", "y_high"]], expected, atol=0.3)


@pytest.mark.parametrize("by_hand", [False, True])
def test_replacing_a_stretch_of_line(by_hand, editor, plot):
    plot.axes.plot([0, 100], [20, 70], "k")
    add = [plot.pixel(x, 20 + x / 2) for x in (0, 45, 100)] if by_hand else None
    editor.open(plot.spec({"kind": "line", "by_hand": by_hand, "add": add}))
    editor.click("Redraw line", plot.pixel(40, 40), plot.pixel(50, 90), plot.pixel(60, 50))
    editor.page.keyboard.press("Enter")
    for pixel in (plot.pixel(80, 10), plot.pixel(90, 10)):
        editor.page.mouse.click(*editor.on_screen(pixel))
    if not by_hand:
        editor.click("Line start", plot.pixel(10, 25))
        editor.click("Line end", plot.pixel(103, 90))
    assert editor.page.get_by_text("Error bar", exact=True).is_disabled()
    table = editor.table()
    ends = [0, 100] if by_hand else [10, 103]
    np.testing.assert_allclose(table.x.iloc[[0, -1]], ends, atol=0.3)
    heights = np.interp([20, 45, 55, 85], table.x, table.y)
    np.testing.assert_allclose(heights, [30, 65, 70, 10], atol=1)
    assert (len(table) == 7) == by_hand


def test_found_bars_keep_their_csv_until_the_search_would_change(editor, plot):
    plot.axes.bar([20, 50, 80], [30, 60, 45], 12, yerr=8, capsize=5, color="0.7", edgecolor="k")
    editor.open(plot.spec({"kind": "bars", "error_bars": True}, x=None))
    editor.click("Error bar", plot.pixel(50, 90))
    np.testing.assert_allclose(editor.table().y_high, [38, 90, 53], atol=0.5)
    editor.drag("Exclude box", plot.pixel(70, 90), plot.pixel(95, 1))
    editor.shows("#problems", "digitise the saved spec")
    assert editor.page.locator("#download").is_disabled()


def random_axis(random, start, way, scales):
    """Tilted, with a tick that may be out of line, and values of any size."""
    scale = random.choice(scales)
    count = random.integers(2, 6)
    steps = np.arange(count)
    pixels = start + np.outer(steps * 280 / (count - 1), way + random.normal(0, 0.02, 2))
    pixels[-1] += random.choice([0, 9])
    size = random.choice([-1, 1]) * 10.0 ** random.integers(-7, 12)
    values = {
        "linear": (size * steps).tolist(),
        "log": (abs(size) * 10.0**steps).tolist(),
        "date": [f"{1975 + step}-01-01" for step in steps],
    }[scale]
    pairs = zip(pixels.round(1).tolist(), values, strict=True)
    return {"scale": str(scale), "ticks": [{"pixel": at, "value": value} for at, value in pairs]}


def test_the_csv_equals_the_commands_for_any_spec_by_hand(editor, diagonal, command):
    random = np.random.default_rng(0)
    editor.open(diagonal.spec())
    for trial in range(8):
        y_scales = ["date"] if trial % 4 == 1 else ["linear", "log"]
        axes = {
            "x": random_axis(random, [60, 350], [1, 0], ["linear", "log", "date"]),
            "y": random_axis(random, [60, 350], [0, -1], y_scales),
            "y2": random_axis(random, [440, 350], [0, -1], y_scales),
        }
        if trial % 3 == 0:
            axes["x"] = None
        series = []
        for index, name in enumerate(['=1, "µ"', "-2"]):
            add = np.column_stack([np.arange(4) * 90 + 90 + 20 * index, random.uniform(80, 300, 4)])
            ends = add[:3] + random.normal(0, [0.5, 20], (3, 2))
            clicks = {"add": add.tolist(), "error_ends": ends.tolist()}
            series.append({"name": name, "by_hand": True, "axis": ["y", "y2"][index], **clicks})
        series[0]["add"].append(axes["y"]["ticks"][0]["pixel"])
        spec = diagonal.spec(*series, **axes)
        script = "given => { spec = given; prepare(); return csvText(valueTable()); }"
        assert editor.page.evaluate(script, yaml.safe_load(spec.read_text())) == command(spec).out


def test_a_series_that_is_named_by_a_number_keeps_its_name_and_values(editor, diagonal):
    editor.open(diagonal.spec({"name": 1.0}))
    lines = editor.save("Download CSV").read_text(encoding="utf-8").splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["1.0"] * 5
    assert len(editor.table()) == 5
