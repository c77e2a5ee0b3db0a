"""The report in headless Chromium, copied away from its project and opened from a file."""

import shutil

import pytest
from playwright.sync_api import expect

from projects import SMALL_PAPERS

pytestmark = pytest.mark.xdist_group("whole")


@pytest.fixture(scope="module")
def site(whole, tmp_path_factory):
    return shutil.copytree(whole / "results/report", tmp_path_factory.mktemp("pages") / "site")


def follow(link):
    """A click returns while the next page is still being parsed."""
    with link.page.expect_event("load"):
        link.click()


def test_the_front_page_has_each_papers_conclusions_and_figure(page, site, whole):
    page.goto((site / "index.html").as_uri())
    concluded = whole.rows("results/conclusions.csv")
    answered = [row["status"] for row in concluded if row["status"] != "cannot-tell"]
    chips = page.locator(".conclusions dt span").evaluate_all("all => all.map(e => e.classList[1])")
    assert chips == answered
    assert page.locator(".open dd").count() == len(concluded) - len(answered)
    assert page.locator(".gallery img").count() == len(SMALL_PAPERS)
    expect(page.locator("section img").first).to_be_in_viewport(timeout=30_000)
    follow(page.get_by_role("link", name="Why", exact=True).last)
    expect(page.locator(".conclusion:target")).to_be_in_viewport(timeout=30_000)


def test_a_count_leads_to_as_many_deciding_rows(page, site, whole):
    page.goto((site / "ursin_1974.html").as_uri())
    count = page.locator("a[href$='test=model&paper=ursin_1974&verdict=untestable']")
    wanted = {"paper": "ursin_1974", "test": "model", "deciding": "yes", "verdict": "untestable"}
    expected = sum(wanted.items() <= row.items() for row in whole.rows("results/claims.csv"))
    assert count.inner_text() == str(expected)
    follow(count)
    expect(page.locator("tbody tr:visible")).to_have_count(expected, timeout=30_000)


def test_the_ledger_filters_by_keyboard(page, site):
    page.goto((site / "ledger.html").as_uri())
    for key in ("Tab", "Enter", "Tab", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("2.97e-4")
    assert page.locator("tbody tr:visible").count() == 2
    # Ursin, differs. One letter each, since a pause within a word starts a new choice.
    for key in ("Tab", "U", "Tab", "d"):
        page.keyboard.press(key)
    assert "2.99×10⁻⁵" in page.locator("tbody tr:visible").inner_text()


def test_a_slow_ledger_shows_no_unfiltered_row_and_keeps_what_was_typed(page, site):
    held = []
    page.route("**/ledger.js", lambda route: held.append(route))
    page.goto((site / "ledger.html").as_uri() + "?verdict=differs", wait_until="commit")
    page.get_by_label("Search").fill("2.97e-4")
    page.locator("script[src]").wait_for(state="attached")
    assert page.locator("tbody tr:visible").count() == 0
    while not held:
        page.wait_for_timeout(10)
    with page.expect_event("load"):
        held[0].continue_()
    assert "2.99×10⁻⁵" in page.locator("tbody tr:visible").inner_text()


def test_going_back_to_the_ledger_keeps_its_filter(page, site):
    page.goto((site / "ledger.html").as_uri())
    page.get_by_label("Search").fill("2.97e-4")
    follow(page.locator("tbody tr:visible a").first)
    page.go_back()
    expect(page.locator("tbody tr:visible")).to_have_count(2, timeout=30_000)


def test_a_findings_link_brings_its_claim_into_view(page, site):
    page.goto((site / "ursin_1974.html").as_uri())
    follow(page.get_by_role("link", name="Claim", exact=True).last)
    expect(page.locator("tr:target")).to_be_in_viewport(timeout=30_000)


def test_the_ledger_shows_every_row_without_scripts(browser, site, whole):
    with browser.new_page(java_script_enabled=False) as page:
        page.goto((site / "ledger.html").as_uri())
        assert page.locator("tbody tr:visible").count() == len(whole.rows("results/claims.csv"))


def test_one_click_from_a_figure_to_its_cells_and_one_more_to_its_code(page, site):
    page.goto((site / "heip_smol_1976.html").as_uri())
    assert page.locator("math mfrac").first.bounding_box()["height"] > 25
    follow(page.locator("#figure_3").get_by_text("Lineage"))
    assert page.locator("svg.graph .artefact").is_visible()
    text = page.text_content("main")
    assert "17,000" in text and "temperature_period" in text
    follow(page.get_by_text("plot.figure_3"))
    assert page.inner_text(":target").startswith("def figure_3")
