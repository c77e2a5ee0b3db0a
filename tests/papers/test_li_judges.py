"""Li's judges, on made-up tables whose right answer is plain."""

import numpy as np
import pandas as pd
import pytest

from littoral.claims.printed import matching
from littoral.papers.li_1996 import (
    balance,
    forcing,
    model,
    other_forcings,
    sensitivity,
)
from littoral.papers.li_1996 import control_models as known
from littoral.papers.li_1996.experiments import LESS_FRESH_FOOD, MORE_MACROBENTHOS, labelled
from littoral.papers.li_1996.judging import (
    causes,
    estuary,
    field_data,
    long_run,
    printed,
    ranges,
    seasons,
)
from littoral.papers.li_1996.model import CORRECTED, GROUPS

STOCKS = [10, 100, 20, 200]
TREATMENTS = ["nothing", "loss rate", "diet", "refuge"]


class MadeUp:
    """A step with these tables and printed numbers, and empty slots. The rows of each table are
    shuffled, so a judge that reads them by position fails.
    """

    def __init__(self, numbers=(), **tables):
        others = pd.DataFrame({"forcing": ["other", "refuted"], "refuted_by": [np.nan, "a reason"]})
        self.tables = {"forcing_ensemble": others, **tables}
        self.settings = {"criteria.alike": 1.2, "gradient": [0.8, 1.5]}
        self.printed = dict(numbers)

    def table(self, name):
        return self.tables[name].sample(frac=1, random_state=1)

    def setting(self, key):
        return self.settings[key]

    def value(self, cell):
        return self.printed[cell]

    def ids(self, pattern):
        return matching(pattern, self.printed)

    def slot(self, name):
        return None


def stocks_table(label, treatments, by_name):
    values = np.array([[STOCKS, *rows] for rows in by_name.values()], float)
    return labelled(values, GROUPS, forcing=list(by_name), **{label: treatments})


def alternatives(result, kind="forcing"):
    return {each.name: (bool(each.value), each.refuted_by) for each in result.choices[kind]}


def test_the_cause_of_dominance_is_the_trait_that_leaves_the_least_lead():
    level = [50, 60, 50, 60]
    steeper = [5, 100, 10, 200]
    by_loss = [level, STOCKS, steeper]
    by_refuge = [steeper, STOCKS, level]
    runs = {"in use": by_loss, "other": by_refuge, "refuted": by_loss}
    controls = {f"{known.LOSSES_DIFFER}, 1": by_loss, f"{known.REFUGES_DIFFER}, 1": by_refuge}
    step = MadeUp(
        stock_causes_by_forcing=stocks_table("equalised", TREATMENTS, runs),
        stock_causes_controls=stocks_table("equalised", TREATMENTS, controls),
    )
    for result in causes.stocks(step).values():
        assert result.value
        assert "loss rate: 1.2" in result.detail
        assert alternatives(result) == {"other": (False, ""), "refuted": (True, "a reason")}
        assert result.controls.shares == (1, 0)
    table = step.tables["stock_causes_by_forcing"]
    table.loc[table["equalised"] == "nothing", "2A"] = 150
    assert not causes.stocks(step)["loss_gives_dominance", CORRECTED].value


@pytest.mark.parametrize(
    ("kept", "dominant", "rare"),
    [
        ([0.9, 0.5, 0.8, 0.4], True, False),
        ([0.9, 0.85, 0.8, 0.4], False, False),  # 1B responds less than 2A
        ([0.5, 0.9, 0.4, 0.8], False, True),
        ([0.8, 0.78, 0.8, 0.78], False, False),  # alike
    ],
)
def test_both_groups_of_a_pair_must_respond_more_than_either_of_the_other(kept, dominant, rare):
    changed = [np.multiply(STOCKS, kept)] * 2
    changes = ["nothing", MORE_MACROBENTHOS, LESS_FRESH_FOOD]
    kinds = known.LOSSES_DIFFER, known.REFUGES_DIFFER, known.FRESH_FOOD_LIMITS
    step = MadeUp(
        responses=stocks_table("change", changes, {"in use": changed}),
        responses_controls=stocks_table("change", changes, {f"{k}, 1": changed for k in kinds}),
    )
    found = causes.responses(step)
    assert found["predators_move_dominant", CORRECTED].value == dominant
    assert found["rare_need_fresh_food", CORRECTED].value == rare


def test_a_range_must_exceed_that_of_food_in_both_dominant_groups():
    # By group: food, predators, temperature.
    widths = np.array([[9, 5, 1], [4, 50, 3], [2, 3, 1], [8, 90, 20]])
    relative = widths / np.array(STOCKS)[:, None]
    other = widths * [[0.5], [1], [1], [1]]
    measures = [sensitivity.BAND, sensitivity.WHOLE_YEAR, sensitivity.RELATIVE_BAND]
    runs = np.array([[widths, widths, relative], [other, other, relative]])
    factors = list(model.FACTORS)
    drawn = np.array([[widths], [widths * [1, 0.2, 1]]])
    step = MadeUp(
        output_ranges=labelled(
            drawn, factors, forcing=["in use", "other"], measure=measures[:1], group=GROUPS
        ),
        exact_ranges=labelled(
            runs, factors, forcing=["in use", "other"], measure=measures, group=GROUPS
        ),
        exact_ranges_controls=labelled(
            np.array([widths, widths / 1000]),
            factors,
            forcing=["known, 1"],
            ranges=["calibrated", "narrowed"],
            group=GROUPS,
        ),
    )
    found = ranges.sensitivity(step) | ranges.food_and_1a(step)
    assert {claim: result.value for (claim, _), result in found.items()} == {
        "dominant_sensitivity.predators": True,
        "dominant_sensitivity.temperature": False,
        "food_moves_1A_most": True,
        "food_moves_only_rare": False,
        "food_controls.1A": True,
        "food_controls.2A": False,
    }
    assert all(result.controls.shares == (1, 0) for result in found.values())
    assert alternatives(found["food_moves_1A_most", CORRECTED]) == {"other": (False, "")}
    assert "0.56 to 1.1 times in carbon" in found["food_moves_1A_most", CORRECTED].breaks_at
    assert (
        "temperature 0.75 times" in found["dominant_sensitivity.temperature", CORRECTED].breaks_at
    )
    assert "predators 2.2 times" in found["dominant_sensitivity.predators", CORRECTED].breaks_at
    # Against their own stocks, both rare groups lead: 2/20 against 4/100.
    only_rare = found["food_moves_only_rare", CORRECTED]
    assert alternatives(only_rare, "measure")[sensitivity.RELATIVE_BAND] == (True, "")
    assert "is 2.5 times" in only_rare.breaks_at


def test_a_band_is_measured_day_by_day_over_the_year_and_as_a_ratio():
    found = sensitivity.measured(least=np.array([1.0, 10]), most=np.array([2.0, 20]))
    assert list(found.values()) == pytest.approx([5.5, 19, np.log(2)])


def gradient_step(means, variations):
    """The two lowest levels run away, and point the other way."""
    levels = {
        "macrobenthos": [0.8, 0.85, 0.9, 1, 1.5],
        "mean": [1, 2, *means],
        "variation": [0.001, 0.002, *variations],
        "threshold": 0.88,
        "runs_away": [True, True, False, False, False],
    }
    table = pd.DataFrame(levels)
    kinds = known.SEASONAL_MACROBENTHOS, known.NO_MACROBENTHOS
    return MadeUp(
        gradient_by_forcing=table.assign(forcing="in use"),
        gradient_controls=pd.concat(table.assign(forcing=f"{kind}, 1") for kind in kinds),
    )


@pytest.mark.parametrize(
    ("means", "variations", "answers"),
    [
        ([300, 200, 100], [0.5, 0.4, 0.2], [True, False]),
        ([100, 200, 300], [0.2, 0.4, 0.5], [False, True]),
        ([300, 400, 100], [0.3, 0.3, 0.3], [False, False]),
    ],
)
def test_the_gradient_is_judged_where_the_stock_does_not_run_away(means, variations, answers):
    found = estuary.gradient(gradient_step(means, variations))
    assert [result.value for result in found.values()] == answers
    change = f"{variations[0] / variations[1] - 1:+.0%}"
    assert change in found["gradient_stability", CORRECTED].breaks_at


def test_the_stretch_seaward_of_the_site_is_given_for_all_forcings_that_count():
    step = gradient_step([300, 200, 100], [0.5, 0.4, 0.2])
    tables = [step.tables["gradient_by_forcing"]]
    for name, last in (("other", 0.3), ("refuted", 0.1)):
        table = gradient_step([300, 200, 100], [last, 0.4, 0.2]).tables["gradient_by_forcing"]
        tables.append(table.assign(forcing=name))
    step.tables["gradient_by_forcing"] = pd.concat(tables)
    turn = estuary.gradient(step)["gradient_stability", CORRECTED].breaks_at
    assert "+50% to +150% from upstream" in turn
    assert "-25% to +25% on the short stretch" in turn


def test_a_model_without_macrobenthos_says_nothing_of_the_gradient():
    found = estuary.gradient(gradient_step([200] * 3, [0.3] * 3))
    assert all(result.undecided for result in found.values())


def test_a_gradient_that_starts_at_the_site_cannot_refute_a_claim_about_the_sea():
    step = gradient_step([300, 200, 100], [0.5, 0.4, 0.2])
    step.settings["gradient"] = [1, 1.5]
    assert estuary.gradient(step)["gradient_stability", CORRECTED].no_fail


SWINGS = pd.DataFrame(
    {
        "forcing": ["in use", "other", "refuted"],
        "food": [0, 0.3, 9],
        "predators": [0, 2, 1],
        "temperature": [1, 0.2, 1],
        "predators_and_temperature": [1.1, 1.5, 1],
    }
)


def test_a_refuted_forcing_has_no_part_in_the_seasonal_swings():
    found = seasons.variation(MadeUp(seasonal_swings=SWINGS))
    assert [bool(result.value) for result in found.values()] == [True, False, True]
    assert [bool(result.no_pass) for result in found.values()] == [False, True, True]


def test_with_measured_series_a_swing_is_given_as_a_multiple_of_foods(monkeypatch):
    monkeypatch.setattr(seasons.forcing, "has_food_and_predator_series", lambda step: True)
    found = seasons.variation(MadeUp(seasonal_swings=SWINGS.assign(food=0.25)))
    assert "is 4 times food's" in found["over_food.temperature", CORRECTED].breaks_at


@pytest.mark.parametrize(("greatest", "holds"), [(190, True), (120, False)])
def test_the_printed_swing_is_held_against_the_most_extreme_diet(greatest, holds):
    diets = {"widening": [1, 1, 2], "least": [90, 60, 20], "most": [110, 160, 200]}
    total = "table_4.biomass.total"
    numbers = {total: 100, f"{total}.min": 50, f"{total}.max": greatest}
    step = MadeUp(numbers, diet_swings=pd.DataFrame(diets), seasonal_swings=SWINGS)
    (result,) = seasons.food_alone(step).values()
    assert result.value == holds
    assert alternatives(result, "extreme") == {
        "the least alone": (True, ""),
        "the greatest alone": (holds, ""),
    }
    assert result.controls.shares == (1, 0)
    assert ("1.5 times" in result.breaks_at) == holds
    assert "below 60 or above 160" in result.detail
    step.printed[f"{total}.min"] = 70
    (result,) = seasons.food_alone(step).values()
    assert alternatives(result, "extreme")["the least alone"] == (False, "")
    step.printed[f"{total}.max"] = 300
    (result,) = seasons.food_alone(step).values()
    assert "It stands if the assimilation efficiency ranges 2 times" in result.breaks_at


def table_4_step(group, ours, numbers, reading=CORRECTED):
    rows = [[reading, "biomass", group, *ours]]
    table = pd.DataFrame(rows, columns=["reading", "quantity", "group", *model.STATISTICS])
    cells = [f"table_4.biomass.{group}{end}" for end in model.STATISTICS.values()]
    others = table.assign(forcing="refuted")
    return MadeUp(zip(cells, numbers, strict=True), table_4=table, table_4_by_forcing=others)


@pytest.mark.parametrize(
    ("group", "ours", "excused"),
    [
        ("1B", (70, 60, 130), [False, True, True]),
        ("1B", (100, 30, 300), [False, False, False]),  # too wide
        ("1B", (100, 110, 90), [False, False, False]),  # past the mean
        ("2A", (70, 50, 200), [True, False, False]),  # the start could raise the mean
        ("2A", (40, 50, 200), [False, False, False]),  # but not from below the minimum
    ],
)
def test_only_a_miss_that_smoothing_or_the_start_can_explain_is_excused(group, ours, excused):
    found = long_run.table_4(table_4_step(group, ours, numbers=(100, 50, 200))).values()
    assert [result.value for result in found] == list(ours)
    assert [bool(result.no_fail) for result in found] == excused
    assert not any(result.choices for result in found)


def summary(biomass):
    """A Table 4 in which every quantity goes with the biomass, and ranges from half to double."""
    values = np.outer([*biomass, sum(biomass)], [1, 0.5, 2])
    return np.tile(values, (len(model.QUANTITIES), 1, 1))


def summary_step(biomass, reading):
    labels = {"reading": [reading], "quantity": model.QUANTITIES, "group": model.COLUMNS}
    table = labelled(summary(biomass), list(model.STATISTICS), **labels)
    others = table.assign(forcing="other")
    return MadeUp({"table_4.biomass.total": 330}, table_4=table, table_4_by_forcing=others)


@pytest.mark.parametrize(("biomass", "holds"), [(STOCKS, True), ([10, 20, 100, 200], False)])
def test_orders_run_from_the_greatest_down(biomass, holds):
    step = summary_step(biomass, CORRECTED)
    table = step.tables["table_4"]
    table.loc[table["quantity"] == "consumption_rate", "mean"] = 45
    found = long_run.orders(step)
    for claim in ("stock_order", "mortality_order", "dominant_fluxes", "dominant_vary_more"):
        assert found[claim, CORRECTED].value == holds
    assert found["equal_rates", CORRECTED].detail == "They differ by a factor of 20.00."
    assert not found["equal_rates", CORRECTED].value


@pytest.mark.parametrize(("widest", "steady"), [(1.1, True), (1.3, False)])
def test_efficiencies_are_steady_only_if_each_is_in_every_group(widest, steady):
    step = summary_step(STOCKS, CORRECTED)
    step.slot = lambda name: True
    table = step.tables["table_4"]
    table["max"] = table["min"]
    table.loc[(table["quantity"] == "production_efficiency") & (table["group"] == "2A"), "max"] *= (
        widest
    )
    assert long_run.orders(step)["steady_efficiencies", CORRECTED].value == steady


@pytest.mark.parametrize(("scale", "wrong"), [(0.1, True), (1, False), (10, True)])
def test_a_run_that_is_wrong_as_a_whole_passes_nothing(scale, wrong):
    found = long_run.as_printed(summary_step(np.multiply(STOCKS, scale), "as-printed"))
    assert {bool(result.no_pass) for result in found.values()} == {wrong}


@pytest.mark.parametrize(
    ("loss", "efficiency", "reason"),
    [(10, (25, 24, 27), ""), (10.2, (25, 24, 27), "1A loses"), (10, (25, 23, 27), "efficiency")],
)
def test_a_forcing_is_refuted_by_a_loss_or_a_diet_beyond_the_printed(loss, efficiency, reason):
    days = {
        "loss_rate": (5, 2, loss),
        "consumption_rate": (50, 20, 100),
        "assimilation_efficiency": efficiency,
    }
    run = {name: np.outer(values, np.ones(len(model.COLUMNS))) for name, values in days.items()}
    run["loss_rate"][:, 1:] = 50  # only 1A's loss counts
    run["assimilation_efficiency"][:, : model.TOTAL] = 50  # and only the total's efficiency
    total = "table_4.assimilation_efficiency.total"
    numbers = {total: 25, f"{total}.min": 24, f"{total}.max": 27}
    numbers |= {"table_4.loss_rate.1A.max": 10, "table_4.consumption_rate.1A.max": 100}
    found = other_forcings.food_refutation(MadeUp(numbers), run)
    assert reason in found
    assert bool(found) == bool(reason)


@pytest.mark.parametrize(
    ("crests", "stray"),
    [([165], None), ([120, 240], None), ([180, 290], 290), ([120, 240, 350], 350), ([30], 30)],
)
def test_a_forcing_is_refuted_by_a_peak_of_consumption_in_autumn_or_winter(crests, stray):
    days = np.arange(0, 365, 5)
    eaten = np.exp(-(((days[:, None] - crests) / 15) ** 2)).sum(axis=1)
    found = other_forcings.stray_peak(days + 3 * 365, eaten)
    assert f"day {stray}," in found if stray else not found


@pytest.mark.parametrize(("killed", "holds"), [([2, 2, 4, 3], True), ([0, 0, 1, 9], False)])
def test_the_epibenthos_is_no_deposit_feeder(killed, holds, monkeypatch):
    year = balance.Balance(growth=None, mortality=np.array(killed, float)[:, None])
    monkeypatch.setattr(balance, "of", lambda *_: year)
    monkeypatch.setattr(model, "best_fit", lambda _: None)
    step = MadeUp()
    step.slot = lambda name: name in forcing.PREDATORS
    assert field_data.measured_forcing(step)["macrobenthos_main"].value == holds


def test_the_text_restates_the_least_and_the_greatest_of_the_groups_that_it_names():
    numbers = {}
    for group, mean in zip(GROUPS, STOCKS, strict=True):
        cell = f"table_4.loss.{group}"
        numbers |= {cell: mean, f"{cell}.min": mean / 2, f"{cell}.max": mean * 2}
    wanted = {
        "text.rare.loss.min": 10,
        "text.rare.loss.max": 20,
        "text.range.loss.dominant.min": 50,
        "text.range.loss.dominant.max": 400,
        "text.swing.loss.all": (400 - 5) / 2,
    }
    assert printed.text_from_tables(MadeUp(numbers | dict.fromkeys(wanted))) == wanted


@pytest.mark.parametrize(
    ("samples", "diverged", "best", "answers"),
    [
        (STOCKS, 0, [10, 100, 20, 110], [True, True, True]),
        (STOCKS, 1, STOCKS, [False, True, False]),
        ([10, 100, 20, 900], 0, [10, 100, 105, 110], [False, False, True]),
    ],
)
def test_later_samples_must_lie_within_ranges_that_did_not_run_away(
    samples, diverged, best, answers
):
    band = {"low": np.divide(STOCKS, 2), "high": np.multiply(STOCKS, 2), "best": best}
    later = {"biomass": samples, "period": "validation", "kind": "observed"}
    step = MadeUp(
        spring_envelope=pd.DataFrame({"group": GROUPS, "day": 1, "diverged": diverged, **band}),
        samples=pd.DataFrame({"group": GROUPS, "day": 1, **later}),
    )
    step.settings["criteria.validated"] = 0.8
    inside, dominant, alike = field_data.validation(step).values()
    assert [inside.value, dominant, alike] == answers


def test_loose_wording_rounds_the_least_down_and_takes_the_widest_range():
    numbers = {}
    for group, low in zip(GROUPS, (23.7, 24, 25, 26), strict=True):
        cell = f"table_4.assimilation_efficiency.{group}"
        numbers |= {cell: 26.5, f"{cell}.min": low, f"{cell}.max": 27}
        numbers[f"table_4.production_efficiency.{group}"] = 3 * low
    assert list(printed.loose_wording(MadeUp(numbers)).values()) == pytest.approx([23.5, 70, 3.3])


def test_peaks_of_consumption_are_counted_in_the_last_year():
    days = np.arange(0, 730, 5)
    eaten = 2 + np.cos(4 * np.pi * days / 365 + 1)
    step = MadeUp(long_run=pd.DataFrame({"reading": CORRECTED, "day": days, "consumption": eaten}))
    step.slot = lambda name: name == "temperature"
    assert field_data.measured_forcing(step)["two_consumption_peaks", CORRECTED].value
