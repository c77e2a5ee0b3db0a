"""What must be true of the report's pages for each of the five papers."""

from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from littoral.project.folder import Project


@pytest.fixture(
    params=[
        pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in ("whole", "slotted")
    ]
)
def built(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def site(built):
    return built / "results/report"


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids = set()
        self.targets = set()
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.ids.add(attributes.get("id"))
        self.targets |= {attributes[name] for name in ("href", "src") if name in attributes}


def test_every_link_leads_somewhere_inside(site):
    pages = {path.name: Links(path) for path in site.glob("*.html")}
    for name, links in pages.items():
        for target in map(urlsplit, links.targets):
            # Only an article's own text may lead outside.
            is_cited = name.endswith("-article.html") and target.scheme == "https"
            if target.scheme != "data" and not is_cited:
                assert not target.scheme and not target.netloc and ".." not in target.path
                assert (site / (target.path or name)).is_file(), (name, target)
                assert (
                    not target.fragment
                    or unquote(target.fragment) in pages[target.path or name].ids
                ), (name, target)


def test_pages_load_cleanly_and_fit_a_phone(page, site, built):
    papers = Project(built.root).papers
    names = ["index", "ledger", "code-littoral.charts", *papers]
    first, *_ = papers.values()
    figure = next(name for name in first.headline if name.startswith("figure"))
    names += [f"{first.id}.{figure}", f"{first.id}.notebook"]
    files = [site / f"{name}.html" for name in names] + list(site.glob("*-article.html"))
    page.set_viewport_size({"width": 360, "height": 700})
    for file in files:
        page.goto(file.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, file.name
        assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")


def test_each_slider_shows_the_run_that_the_keys_choose(page, site, built):
    papers = Project(built.root).papers.values()
    tables = {paper.id: paper.slider.table for paper in papers if paper.slider}
    assert tables
    for paper, table in tables.items():
        rows = built.rows(f"results/{paper}/{table}.csv")
        says = {float(row["setting"]): row["says"].replace("*", "") for row in rows if row["says"]}
        settings = sorted(says)
        drawn = set()
        page.goto((site / f"{paper}.html").as_uri())
        expect(page.get_by_role("slider")).to_be_enabled(timeout=30_000)
        page.get_by_role("slider").focus()
        for key, setting in (("Home", 0), ("ArrowRight", 1), ("End", -1)):
            page.keyboard.press(key)
            sentence = page.locator("#slider p[data-frame]:visible")
            expect(sentence).to_have_text(says[settings[setting]], timeout=30_000)
            assert page.inner_text("#slider output") == f"{settings[setting]:,g}"
            # By style, since Playwright takes a flat line for invisible.
            (curves,) = page.locator(".plot g").evaluate_all(
                "all => all.filter(g => getComputedStyle(g).visibility == 'visible')"
                ".map(g => g.innerHTML)"
            )
            drawn.add(curves)
        assert len(drawn) > 1
