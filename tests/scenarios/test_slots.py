"""Users' series in the slots: other people's real data, and series made from known parameters."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

from littoral.ecology.curves import logistic
from littoral.papers.heip_smol_1976 import peaks, plot
from littoral.papers.li_1996 import searches
from projects import changed, project_with


def computed(claims, claim, reading="as-printed"):
    return float(claims[claim, reading]["computed"])


def kinds(project, figure):
    return {row["kind"] for row in project.rows(figure)}


def test_frosts_points(tmp_path, reference):
    project = project_with(tmp_path / "project", "ursin_1974")
    source = {
        "file": str(reference / "frost_1972/points.csv"),
        "x": "3D Prey density",
        "y": "Original y",
        "x_scale": 1e-6,
    }
    names = (
        "fed_fluviatilis",
        "starved_fluviatilis",
        "fed_angstii",
        "fed_eccentricus",
        "fed_centric",
    )
    project.configure(
        "ursin_1974",
        slots={n: source | {"where": {"Data set": 763 + i}} for i, n in enumerate(names)},
    )
    project.run()
    fits = {
        (row["series"], row["parameter"]): row
        for row in project.rows("results/ursin_1974/fits.csv")
    }
    assert float(fits["starved_fluviatilis", "max_rate"]["estimate"]) == pytest.approx(
        41744, rel=1e-4
    )
    assert float(fits["starved_fluviatilis", "half_saturation"]["std_error"]) == pytest.approx(
        2237, rel=1e-3
    )
    claims = project.claims("ursin_1974")
    assert computed(claims, "table_1.5.dN_dt") == pytest.approx(41744 * 10000 / 16818, rel=1e-3)
    assert {
        key[0].split(".")[0] for key, row in claims.items() if row["verdict"] == "untestable"
    } == {
        "pseudocalanus",
        "high_point_on_plateau",
        "calanus",
        "curves_coincide",
        "smallest_negligible",
    }
    assert claims["well_fed_plateau", "as-printed"]["verdict"] == "reproduced"
    assert (
        sum(row["kind"] == "observed" for row in project.rows("results/ursin_1974/figure_2.csv"))
        == 52 + 13
    )
    lineage = json.loads(
        project.littoral("audit", "results/ursin_1974/figure_2.png", "--json").stdout
    )
    assert [
        path for path in lineage["sources"] if path.startswith("..") and path.endswith("points.csv")
    ]
    assert "expected,untestable" in project.littoral("check", status=1).stdout.replace('"', "")
    project.littoral("export", tmp_path / "crate", "--with", reference)
    assert list((tmp_path / "crate/inputs").glob("*/points.csv"))


def test_westerschelde_temperatures(tmp_path, reference):
    project = project_with(tmp_path, "heip_smol_1976", "li_1996")
    slot = {
        "file": str(reference / "westerschelde/WSnioz_table.csv"),
        "x": "SamplingDateTimeREAL",
        "y": "WCTEMP",
    }
    for paper in ("heip_smol_1976", "li_1996"):
        project.configure(paper, slots={"temperature": slot | {"where": {"Station": 9}}})
    project.run()
    claims = project.claims("heip_smol_1976")
    assert computed(claims, "temperature.mean") == pytest.approx(12.77, abs=0.01)
    assert computed(claims, "temperature.amplitude") == pytest.approx(7.88, abs=0.01)
    # The reference counts whole days; the samples have their hour.
    assert computed(claims, "temperature.phase") == pytest.approx(122.2, abs=1)
    assert claims["temperature.mean", "as-printed"]["verdict"] == "differs"
    assert "observed" in kinds(project, "results/heip_smol_1976/seasonal_growth.csv")
    assert [row["quantity"] for row in project.rows("results/li_1996/forcing_fit.csv")] == [
        "small_share",
        "bacteria",
        "predators",
    ]
    assert (
        project.claims("li_1996")["two_consumption_peaks", "factor-NEM"]["verdict"] != "untestable"
    )


def test_our_own_figure_1_digitised_gives_back_the_peaks_that_drew_it(tmp_path, step_of):
    project, step = project_with(tmp_path, "heip_smol_1976"), step_of("heip_smol_1976")
    chart = plot.figure_1(step)
    (project / "scan.png").write_bytes(chart.render("png"))
    axes, (width, height) = chart.figure.axes[0], chart.figure.canvas.get_width_height()

    def pixel(date, density):
        column, row = axes.transData.transform((np.datetime64(date).astype(float), density))
        return [float(column - 0.5), float(height - row - 0.5)]

    spec = {
        "image": "scan.png",
        "x": {
            "scale": "date",
            "ticks": [
                {"pixel": pixel(day, 1), "value": day} for day in ("1970-01-01", "1972-07-01")
            ],
        },
        "y": {
            "scale": "log",
            "ticks": [{"pixel": pixel("1970-01-01", n), "value": n} for n in (1, 1000)],
        },
        "series": [
            {"name": "prey", "kind": "line", "colour": "#0072B2"},
            {"name": "predator", "kind": "line", "colour": "#D55E00"},
        ],
        "exclude": [[0, int(height - axes.bbox.y0) + 2, width, height]],
    }
    (project / "scan.yaml").write_text(yaml.safe_dump(spec))
    project.configure(
        "heip_smol_1976",
        slots={f"{s}_density": {"file": "scan.yaml", "series": s} for s in ("prey", "predator")},
    )
    project.run()
    found = pd.read_csv(project / "results/heip_smol_1976/observed_peaks.csv").set_index(
        ["species", "year"]
    )
    # The predator's fall of 1972 is too slight to make a peak.
    assert len(found) == 5
    for species, name in peaks.NAMES.items():
        for year, row in found.loc[name].iterrows():
            drawn = peaks.printed_row(step, species, str(year))
            assert row["peak_day"] == pytest.approx(
                drawn["peak_day"] + peaks.leap_day(str(year), drawn["peak_day"]), abs=1.5
            )
            assert row["start_day"] < row["highest_day"] < row["end_day"] < 366
            for quantity in ("rise_rate", "peak_density", "fall_rate"):
                assert row[quantity] == pytest.approx(drawn[quantity], rel=0.05)
    assert "digitised" in kinds(project, "results/heip_smol_1976/figure_1.csv")
    assert {"column", "row"} <= project.rows("results/heip_smol_1976/slot_prey_density.csv")[
        0
    ].keys()
    lineage = project.littoral("audit", "results/heip_smol_1976/figure_1.png").stdout
    assert "scan.png" in lineage and "slot_prey_density.png" in lineage
    (project / "scan.png").write_bytes((project / "scan.png").read_bytes() + b"\0")
    assert "scan.png changed" in project.littoral("audit", status=1).stdout


def test_division_times_and_rates_from_a_spreadsheet_with_decimal_commas(tmp_path):
    project = project_with(tmp_path, "heip_1977", "heip_smol_1976")
    lines = [
        f"{t};{200 / t:.4f};{0.002 * t - 0.004 + 1e-6 * (t == 16):.6f}".replace(".", ",")
        for t in (8, 16, 20, 25)
    ]
    (project / "lab $(x).csv").write_text(
        "Cultures\n\nTemperature ;Days;Rate\n" + "\n".join(lines), encoding="utf-16"
    )
    project.configure(
        "heip_1977", slots=dict.fromkeys(("division_times", "oncholaimus_rates"), "lab $(x).csv")
    )
    project.run("heip_1977")
    claims = project.claims("heip_1977")
    assert [
        computed(claims, name) for name in ("division.a", "division.b", "oncholaimus.slope")
    ] == pytest.approx([200, -1, 0.002], rel=1e-3)
    assert "observed" in kinds(project, "results/heip_1977/division_time.csv")


def test_nematode_biomass_is_fitted_with_the_papers_split(tmp_path, step_of):
    project, twin = project_with(tmp_path, "li_1996"), searches.twin_samples(step_of("li_1996"), 7)
    dates = np.datetime64("1990-12-31") + twin.day.astype(int)
    table = pd.DataFrame({"date": dates, "group": twin.group, "biomass": twin.biomass})
    wide = table.pivot(index="date", columns="group", values="biomass").set_axis(
        ["1A", "1B", "2A", "2B"], axis=1
    )
    wide.assign(
        detritus=2e8, protohydra=9e3, turbellaria=1e3, polychaetes=3e5, epibenthos=1.7
    ).to_csv(project / "samples.csv")
    names = (
        "detritus",
        "protohydra",
        "turbellaria",
        "polychaetes",
        "epibenthos",
        *(f"biomass_{g.lower()}" for g in wide),
    )
    scenario = {"name": "=$\\frac$ *a* <b>", "parameters": {"CIR": 0.8}}
    project.configure("li_1996", slots=dict.fromkeys(names, "samples.csv"), scenarios=[scenario])
    project.run()
    assert (
        project.rows("results/li_1996/calibration_progress.csv")[0]["fitted_to"]
        == "observed biomass"
    )
    periods = pd.read_csv(project / "results/li_1996/samples.csv").groupby("period")["day"]
    assert periods.max()["calibration"] == 130 and periods.min()["validation"] == 164
    assert "observed" in kinds(project, "results/li_1996/figure_4.csv")
    claims = project.claims("li_1996")
    assert claims["validation", "factor-NEM"]["verdict"] != "untestable"
    assert claims["macrobenthos_main", "as-printed"]["verdict"] == "reproduced"
    assert "'" + scenario["name"] in {
        row["series"] for row in project.rows("results/li_1996/scenarios.csv")
    }
    assert "*a* &lt;b&gt;" in (project / "results/report/li_1996.scenarios.html").read_text()


def test_amphipods_are_compared_only_while_all_three_were_counted(tmp_path):
    project, days = project_with(tmp_path, "flynn_pereira"), np.arange(0, 360, 30)
    table = pd.DataFrame({"date": np.datetime64("1997-03-13") + days, "n": 100 + days})
    slots = {}
    for name, rows in (("hyale_nigra", 12), ("caprella_danilevskii", 12), ("caprella_penantis", 5)):
        table[:rows].to_csv(project / f"{name}.csv")
        slots[f"{name}_counts"] = {"file": f"{name}.csv", "y": "n"}
    project.configure("flynn_pereira", slots=slots)
    project.run()
    claims = project.claims("flynn_pereira")
    assert computed(claims, "field_mean.caprella_penantis", "field-counts") == pytest.approx(160)
    assert computed(claims, "correlation.hyale_penantis", "field-counts") == pytest.approx(1)
    table[:2].to_csv(project / "caprella_penantis.csv")
    assert "share only 2 dates" in project.littoral("run", status=2).stderr


def test_amphipod_counts_and_any_number_of_shards(tmp_path):
    project, days = project_with(tmp_path, "flynn_pereira"), np.arange(0, 360, 30)
    wave = np.cos(2 * np.pi * days / 180)
    counts = {
        "hyale_nigra": 2000 - 1000 * wave,
        "caprella_danilevskii": 1500 + 500 * wave,
        "caprella_penantis": 900 + 600 * wave,
    }
    growth = logistic(days, 0.03, 4000, 50) * (1 + 1e-4 * wave)
    pd.DataFrame({"date": np.datetime64("1997-03-13") + days, **counts, "density": growth}).to_csv(
        project / "counts.csv"
    )
    slots = {f"{name}_counts": {"file": "counts.csv", "y": name} for name in counts}
    scenario = {"name": "NA", "growth_rate": [0.1] * 3, "lowest_noise": 0.5}
    project.configure(
        "flynn_pereira",
        slots=slots | {"hyale_nigra_growth": "counts.csv"},
        scenarios=[scenario],
        runs=2100,
    )
    project.run()
    claims = project.claims("flynn_pereira")
    assert computed(claims, "logistic.hyale_nigra.r") == pytest.approx(0.03, rel=1e-3)
    assert computed(claims, "field_mean.hyale_nigra", "field-counts") == pytest.approx(2000)
    assert computed(claims, "correlation.hyale_penantis", "field-counts") == pytest.approx(-1)
    assert computed(claims, "table_1.hyale_nigra.k") == pytest.approx(100 * 2 / 3, rel=1e-5)
    assert "NA" in {
        row["scenario"] for row in project.rows("results/flynn_pereira/persistence.csv")
    }
    before = project.results()
    project.edit("config.yaml", "shards: 1", "shards: 3")
    assert "ensembles_2_flynn_pereira" in project.run("--", "--forcerun", "simulate_flynn_pereira")
    assert not changed(before, project.results())
