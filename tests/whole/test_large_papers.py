"""Li et al. and Flynn & Pereira with series in their slots, made from known parameters."""

import pandas as pd
import pytest

from projects import changed, computed

pytestmark = pytest.mark.xdist_group("slotted")


def test_nematode_biomass_is_fitted_with_the_papers_split(slotted):
    progress = slotted.rows("results/li_1996/calibration_progress.csv")
    assert progress[0]["fitted_to"] == "observed biomass"
    periods = pd.read_csv(slotted / "results/li_1996/samples.csv").groupby("period")["day"]
    assert periods.max()["calibration"] == 130
    assert periods.min()["validation"] == 164
    assert "observed" in slotted.kinds("results/li_1996/figure_4.csv")


def test_series_of_the_nematodes_and_their_drivers_make_claims_testable(slotted):
    claims = slotted.claims("li_1996")
    assert claims["validation", "factor-NEM"]["verdict"] != "untestable"
    assert claims["two_consumption_peaks", "factor-NEM"]["verdict"] != "untestable"
    assert claims["macrobenthos_main", "as-printed"]["verdict"] == "reproduced"


def test_the_name_of_a_scenario_stays_text(slotted):
    nematodes = {row["series"] for row in slotted.rows("results/li_1996/scenarios.csv")}
    assert "'=$\\frac$ *a* <b>" in nematodes
    assert "*a* &lt;b&gt;" in (slotted / "results/report/li_1996.scenarios.html").read_text()
    amphipods = {row["scenario"] for row in slotted.rows("results/flynn_pereira/persistence.csv")}
    assert "NA" in amphipods


def test_amphipod_counts_give_back_what_made_them(slotted):
    claims = slotted.claims("flynn_pereira")
    assert computed(claims, "logistic.hyale_nigra.r") == pytest.approx(0.03, rel=1e-3)
    assert computed(claims, "field_mean.hyale_nigra", "field-counts") == pytest.approx(2000)
    assert computed(claims, "correlation.hyale_penantis", "field-counts") == pytest.approx(-1)
    assert computed(claims, "table_1.hyale_nigra.k") == pytest.approx(100 * 2 / 3, rel=1e-5)


def test_the_number_of_shards_changes_no_byte(slotted, tmp_path):
    project = slotted.copy(tmp_path / "copy")
    project.edit("config.yaml", "shards: 1", "shards: 3")
    table = "results/flynn_pereira/persistence.csv"
    jobs = project.run("--", table, "--forcerun", "simulate_flynn_pereira")
    assert "ensembles_2_flynn_pereira" in jobs
    assert not changed(slotted.results(), project.results())
