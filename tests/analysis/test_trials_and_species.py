import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from littoral.api import fit
from littoral.ecology.depletion import rogers

OFFERED = np.repeat([2, 4, 8, 16, 32, 64], 8)
DAYS = np.arange(30.0)


def solved(slopes, start):
    return solve_ivp(slopes, (0, 29), start, t_eval=DAYS, rtol=1e-9, atol=1e-9).y


def cycles():
    return solved(lambda _, n: [n[0] * (0.9 - 0.06 * n[1]), n[1] * (0.0003 * n[0] - 0.7)], [900, 8])


def test_gammarus(reference):
    trials = pd.read_csv(reference / "functional_response/gammarus.csv")
    table = fit("rogers", "density", "eaten", trials, by="spp")
    assert [f"{value:.4g}" for value in table.estimate] == ["2.363", "0.1403", "2.463", "0.08561"]
    assert set(table.juliano_type) == {"II"}
    assert (table.groups_differ_p < 0.05).tolist() == [False, True, False, True]


def test_gauses_competition(reference):
    cultures = pd.read_csv(reference / "gause/paramecium_competition.csv")
    species = ["Volume_Species1", "Volume_Species2"]
    table = fit("competition", "Day", species, cultures, where="Treatment=Mixture")
    found = table.query("parameter != 'N0'").estimate
    assert_allclose(found, [1.7350, 226.03, 1.4053, 0.8104, 150.73, 0.3139], rtol=1e-4)


def test_the_duration_scales_the_rates_and_the_wrong_type_is_flagged():
    eaten = np.random.default_rng(3).binomial(OFFERED, rogers(3, OFFERED, 0.1, 0.05) / OFFERED)
    right = fit("rogers", OFFERED, eaten, response_type=3)
    assert (right.low < [0.1, 0.05]).all() and (right.high > [0.1, 0.05]).all()
    assert right.juliano_type[0] == "III" and "other-type" not in right["flags"][0]
    hours = fit("rogers", OFFERED, eaten, response_type=3, duration=24)
    assert_allclose(hours.estimate, right.estimate * [1 / 24, 24], rtol=1e-5)
    assert "other-type" in fit("rogers", OFFERED, eaten)["flags"][0]


def test_feeding_that_never_saturates_has_a_handling_time_at_its_bound():
    table = fit("rogers", OFFERED, OFFERED // 2 + (OFFERED == 64))
    assert table["flags"].tolist() == ["", "at-bound"]
    assert table.estimate[1] == table.low[1] == 0 < table.high[1]


def test_a_predator_and_its_prey_over_several_cycles(tmp_path):
    prey, predators = cycles()
    predators[7] = np.nan
    dates = pd.Timestamp("2001-05-01") + pd.to_timedelta(DAYS, "D")
    table = fit(
        "predator-prey", dates, {"alga": prey, "rotifer": predators}, plot=tmp_path / "a.svg"
    )
    assert table.series.tolist() == ["alga"] * 3 + ["rotifer"] * 3
    assert_allclose(table.estimate, [0.9, 0.06, 900, 0.005, 0.7, 8], rtol=1e-4)
    assert "rotifer, predator-prey fit" in (tmp_path / "a.svg").read_text()


def test_what_early_growth_cannot_fix_is_said(caplog):
    random = np.random.default_rng(1)
    early = {
        name: 5 * np.exp(r * DAYS[:8]) * random.lognormal(0, 0.05, 8)
        for name, r in (("a", 0.2), ("b", 0.5))
    }
    table = fit("competition", DAYS[:8], early, on_logs=True).set_index(["series", "parameter"])
    assert "undetermined" in table["flags"]["a", "K"] and table.high["a", "K"] == np.inf
    assert "the data cannot fix" in caplog.text and "K of 'a'" in caplog.text
    assert (table.low >= 0).all()
