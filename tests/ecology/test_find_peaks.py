import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from littoral.ecology.peaks import find_peaks, running_mean
from littoral.errors import EstimationError

DAYS = np.arange(0.0, 365, 14)
RISE = 0.043
FALL = -0.064
HEIGHT = 1730
SHAPE = ["rise_rate", "peak_day", "peak_density", "fall_rate"]


def peak(day, top=170):
    return HEIGHT * np.exp(np.where(day < top, RISE, FALL) * (day - top))


def test_the_running_mean_stays_centred():
    values = [3, 0, 6, 0, 9, 3]
    assert_allclose(running_mean(values), [3, 3, 2, 5, 4, 3])
    assert_allclose(running_mean(values, 5), [3, 3, 3.6, 3.6, 4, 3])
    assert_allclose(running_mean(values, 99), [3, 3, 3.6, 3.6, 4, 3])
    assert_allclose(running_mean(values, 1), values)
    with pytest.raises(EstimationError, match="odd"):
        running_mean(values, 2)


@pytest.mark.parametrize("top", [168, 170, 181.5])
@pytest.mark.parametrize("window", [1, 3, 5])
@pytest.mark.parametrize(
    "baseline", [lambda n: n, lambda n: np.maximum(n, 20), lambda n: np.where(n < 20, 0, n)]
)
def test_an_exact_peak_is_recovered_wherever_it_lies_between_samples(top, window, baseline):
    (row,) = find_peaks(DAYS, baseline(peak(DAYS, top)), window=window).table().itertuples()
    assert_allclose([getattr(row, name) for name in SHAPE], [RISE, top, HEIGHT, FALL], rtol=1e-7)
    feet = np.array([row.start_day, row.end_day])
    assert_allclose([row.start_density, row.end_density], peak(feet, top), rtol=1e-7)
    assert row.highest_density == pytest.approx(peak(DAYS, top).max())


def test_replicates_missing_samples_and_the_order_of_rows_change_nothing():
    day = np.tile(DAYS, 2)
    density = peak(day) * np.repeat([0.5, 1.5], len(DAYS))
    density[np.isin(day, [98, 112, 224])] = np.nan
    order = np.random.default_rng(0).permutation(len(day))
    assert_allclose(
        find_peaks(day[order], density[order]).table()[SHAPE], [[RISE, 170, HEIGHT, FALL]]
    )


def test_no_peak_is_drawn_across_a_gap():
    day = np.arange(0.0, 1095, 14)
    day = day[(day < 470) | (day > 600)]
    assert_allclose(find_peaks(day, peak(day % 365)).table().peak_day, [170, 900])
    assert len(find_peaks(day, peak(day % 365), max_gap=200).rows) == 3


def test_tops_without_a_row_are_listed():
    density = np.concatenate([peak(DAYS), [0] * 4, [900, 1000], [0] * 4, peak(DAYS) / 1000])
    found = find_peaks(14 * np.arange(len(density)), density)
    assert [len(found.rows), len(found.too_short), len(found.too_low)] == [1, 1, 1]


def test_blooms_that_an_end_or_a_gap_cuts_off_are_listed():
    day = np.array([0, 1, 2, 3, 4, 20, 21, 22, 23, 24])
    found = find_peaks(day, [7, 8, 1, 9, 6, 5, 4, 6, 5, 1], window=1, max_gap=5)
    assert (found.rise_not_sampled, found.fall_not_sampled) == ([1, 22], [3])


@pytest.mark.parametrize("floor", [0, 17])
def test_noisy_fortnightly_series_give_unbiased_rates_and_honest_intervals(floor):
    random = np.random.default_rng(1976)
    runs = 200
    tables = []
    for _ in range(runs):
        day = DAYS + random.uniform(0, 14)
        mean = np.where(peak(day) < 17, floor, peak(day))
        tables.append(find_peaks(day, mean * random.lognormal(0, 0.2, len(day))).table())
    found = pd.concat(tables)
    assert len(found) == runs
    for limb, rate in (("rise", RISE), ("fall", FALL)):
        # Cochran's rule: a bias below a fifth of the scatter does no harm. Three standard errors
        # of the simulation are allowed on top of that, and on the coverage.
        rates = found[f"{limb}_rate"]
        assert abs(rates.mean() - rate) < (0.2 + 3 / runs**0.5) * rates.std()
        covered = (found[f"{limb}_low"] < rate) & (rate < found[f"{limb}_high"])
        assert covered.mean() == pytest.approx(0.95, abs=3 * (0.95 * 0.05 / runs) ** 0.5)


def test_lake_washingtons_daphnia_peaks_each_summer_once_it_is_established(reference):
    lake = pd.read_csv(reference / "plankton/lakeWAplanktonRaw.csv")
    found = find_peaks(lake.Year + (lake.Month - 0.5) / 12, lake.Daphnia).table()
    per_year = (found.peak_day // 1).value_counts()
    assert per_year.reindex(range(1976, 1995)).between(1, 2).all()
    assert (found.peak_day < 1973).sum() <= 1
    assert (found.peak_day % 1).between(3 / 12, 11 / 12).mean() > 0.9
    assert np.isfinite(found).all(axis=None)
    assert found.eval("start_day < peak_day < end_day and rise_rate > 0 > fall_rate").all()
    assert (found.end_day.to_numpy()[:-1] <= found.start_day.to_numpy()[1:]).all()


@pytest.mark.parametrize(
    ("density", "message"),
    [
        ([1, 9, 1], "too few points"),
        ([0, 0, 0, 5, 9, 0, 0, 0], "too few points"),
        ([0] * 9, "no peak"),
        (2.0 ** np.arange(9), "no peak"),
        ([1, 2, 9, -2, 1], "negative"),
    ],
)
def test_no_peak_is_said_plainly(density, message):
    with pytest.raises(EstimationError, match=message):
        find_peaks(np.arange(len(density)), density).table()
