"""Users' series in the slots: other people's real data, and series made from known parameters."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

from littoral.debugging import step_for
from littoral.papers.flynn_pereira import judge_field
from littoral.papers.heip_smol_1976 import peaks, plot
from projects import computed, project_with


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


def test_westerschelde_temperatures(tmp_path, reference):
    project = project_with(tmp_path, "heip_smol_1976", "li_1996")
    slot = {
        "file": str(reference / "westerschelde/WSnioz_table.csv"),
        "x": "SamplingDateTimeREAL",
        "y": "WCTEMP",
    }
    for paper in ("heip_smol_1976", "li_1996"):
        project.configure(paper, slots={"temperature": slot | {"where": {"Station": 9}}})
    wanted = ("heip_smol_1976/claims.csv", "heip_smol_1976/figure_1.png", "li_1996/forcing_fit.csv")
    project.run("--", *(f"results/{path}" for path in wanted))
    claims = project.claims("heip_smol_1976")
    assert computed(claims, "temperature.mean") == pytest.approx(12.77, abs=0.01)
    assert computed(claims, "temperature.amplitude") == pytest.approx(7.88, abs=0.01)
    # The reference counts whole days; the samples have their hour.
    assert computed(claims, "temperature.phase") == pytest.approx(122.2, abs=1)
    assert claims["temperature.mean", "as-printed"]["verdict"] == "differs"
    assert "observed" in project.kinds("results/heip_smol_1976/seasonal_growth.csv")
    assert [row["quantity"] for row in project.rows("results/li_1996/forcing_fit.csv")] == [
        "small_share",
        "bacteria",
        "predators",
    ]


def test_our_own_figure_1_digitised_gives_back_the_peaks_that_drew_it(tmp_path, step_of):
    project = project_with(tmp_path, "heip_smol_1976")
    step = step_of("heip_smol_1976")
    chart = plot.figure_1(step)
    (project / "scan.png").write_bytes(chart.render("png"))
    axes = chart.figure.axes[0]
    (width, height) = chart.figure.canvas.get_width_height()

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
    project.run("--", "results/heip_smol_1976/figure_1.png")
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
    assert "digitised" in project.kinds("results/heip_smol_1976/figure_1.csv")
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
    assert "observed" in project.kinds("results/heip_1977/division_time.csv")


def test_amphipods_are_compared_only_while_all_three_were_counted(tmp_path, monkeypatch):
    project = project_with(tmp_path, "flynn_pereira")
    days = np.arange(0, 360, 30)
    table = pd.DataFrame({"date": np.datetime64("1997-03-13") + days, "n": 100 + days})
    slots = {}
    for name, rows in (("hyale_nigra", 12), ("caprella_danilevskii", 12), ("caprella_penantis", 5)):
        table[:rows].to_csv(project / f"{name}.csv")
        slots[f"{name}_counts"] = {"file": f"{name}.csv", "y": "n"}
    project.configure("flynn_pereira", slots=slots)
    monkeypatch.chdir(project.root)
    results = judge_field.field_counts(step_for("flynn_pereira"))
    assert results["field_mean.caprella_penantis", "field-counts"] == pytest.approx(160)
    assert results["correlation.hyale_penantis", "field-counts"] == pytest.approx(1)
    table[:2].to_csv(project / "caprella_penantis.csv")
    assert "share only 2 dates" in project.littoral("run", status=2).stderr
