"""The page for clicking a spec, in headless Chromium and without a network."""

import re

import numpy as np
import pytest
import yaml
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("editor")
PATIENCE = 60_000  # Milliseconds.


class Editor:
    def __init__(self, page, command, folder):
        self.page, self.command, self.folder = page, command, folder

    def open(self, file):
        assert self.command(file, "--edit", self.folder / "page.html", "--force").code == 0
        self.page.goto((self.folder / "page.html").as_uri())

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def on_screen(self, pixel):
        """By where the browser shows the image, and not by the page's own arithmetic."""
        box = self.page.locator("#figure").bounding_box()
        return np.add([box["x"], box["y"]], np.add(pixel, 0.5) * box["width"] / 500).tolist()

    def click(self, tool, pixel):
        self.page.locator("#tools").get_by_text(tool, exact=True).click()
        self.page.mouse.click(*self.on_screen(pixel))

    def drag(self, tool, start, end):
        self.press(tool)
        self.page.mouse.move(*self.on_screen(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_screen(end), steps=2)
        self.page.mouse.up()

    def shows(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text, timeout=PATIENCE)

    def save(self):
        with self.page.expect_download() as download:
            self.press("Save the spec")
        download.value.save_as(path := self.folder / download.value.suggested_filename)
        return path


@pytest.fixture
def editor(browser, command, tmp_path):
    page, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.set_default_timeout(PATIENCE)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda one: re.match("file:|data:|blob:", one.url) or faults.append(one.url))
    page.context.set_offline(True)
    yield Editor(page, command, tmp_path)
    page.close()
    assert faults == []


def test_from_an_image_to_the_right_values(editor, diagonal, command):
    diagonal.axes.plot([20, 40, 85], [60, 75, 15], "ks", markerfacecolor="none", markersize=8)
    diagonal.axes.plot([10], [90], "ko")  # As a legend's key would be.
    diagonal.spec().unlink()
    editor.open(diagonal.image)
    page = editor.page
    editor.shows("#problems", "Type the value of each x tick")
    assert page.locator("#save").is_disabled()
    for field, value in {"x1": "0", "x2": "100", "y1": "0", "name-0": "no # 1"}.items():
        page.fill(f"#{field}", value)
    # In place of the tick that was found, one that is clicked two pixels off.
    editor.press("Remove y2")
    editor.click("y tick", np.add(diagonal.pixel(0, 80), [1, 2]))
    page.keyboard.type("8e1")
    editor.click("Example", diagonal.pixel(30, 30))
    editor.press("New series")
    page.fill("#name-1", "</script>")
    editor.drag("Example", diagonal.pixel(17, 64), diagonal.pixel(23, 56))
    editor.drag("Exclude box", diagonal.pixel(5, 95), diagonal.pixel(15, 85))
    table = command(spec := editor.save()).table
    assert table.series.tolist() == ["no # 1"] * 5 + ["</script>"] * 3
    dots, squares = [[v, v] for v in range(10, 100, 20)], [[20, 60], [40, 75], [85, 15]]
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
    np.testing.assert_allclose(command(editor.save()).table[["x", "y"]], dots + squares, atol=0.3)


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
