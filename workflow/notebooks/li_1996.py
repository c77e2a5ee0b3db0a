# %% [markdown]
# # Li et al.: why eq. 5 needs another factor
#
# The model balances each nematode group's growth against predation. Change the number of
# predators, as a multiple of our reconstruction, or the temperature. Try a little below the
# threshold in `stability_threshold.csv`, such as 0.85: the omnivores (2B) then run away.

# %% tags=["parameters"]
predators = 1.0
warming = 0.0

# %%
import numpy as np

from littoral.api import printed, result
from littoral.charts import Chart
from littoral.ecology.nematodes import Drivers, Parameters, simulate

paper = printed("li_1996")
assert predators >= 0, "predators cannot be negative"
groups = ["1A", "1B", "2A", "2B"]

# %% [markdown]
# ## The clue in Table 4
#
# Divided by exp(−PEXP/NEM), the printed *deaths* differ widely among the groups, though eq. 5 says
# that they should be equal. The printed *mortality* is equal: the model that ran had a factor NEM.

# %%
for number, group in enumerate(groups, 1):
    exposed = np.exp(-paper[f"table_2.pexp_{number}.best"] / paper[f"table_4.biomass.{group}"])
    deaths = paper[f"table_4.predation_death.{group}"]
    mortality = paper[f"table_4.predation_mortality.{group}"]
    print(f"{group}: deaths {deaths / exposed:4.1f}, mortality {mortality / exposed:4.1f}")

# %% [markdown]
# ## The model
#
# The parameters are Table 2's best fit. The paper does not print its forcing, so ours is
# reconstructed from the totals of Table 4, unless its slots are filled.


# %%
def best(*names):
    return np.array([[paper[f"table_2.{name}.best"]] for name in names])


def four(name, first=1):
    return best(*(f"{name}_{number}" for number in range(first, first + 4)))


parameters = Parameters(
    carbon_per_cell=best("bacdtb"),
    diatom_production=best("mpr"),
    marsh_export=best("pmar"),
    max_consumption=best("cir"),
    half_saturation=best("hcirf"),
    q10=best("q10_1"),
    loss_rate=four("lr"),
    assimilation=four("fae"),
    grazing=four("gr") * predators,
    predator_q10=best("q10_2", "q10_3", "q10_4", "q10_4"),
    aggregation=four("pexp"),
    detritus_path=four("path"),
    prey_path=four("path", 5),
)
year = result("li_1996", "forcing_year").groupby("series")


def forcing(days):
    at = {name: np.interp(days, rows["day"], rows["value"], period=365) for name, rows in year}
    hunters = [at[name] for name in ("protohydra", "turbellaria", "polychaetes", "epibenthos")]
    return Drivers(
        temperature=at["temperature"] + warming,
        detritus=at["detritus"],
        marsh_production=at["marsh"],
        bacteria=at["bacteria"],
        chlorophyll_hours=at["chlorophyll"] * at["day_length"],
        predators=np.column_stack(hunters),
    )


# %%
days = paper["sampling.first"] + np.arange(0, 3 * 365, 5)
start = np.full(4, paper["table_4.biomass.total"] / 4)
chart = Chart("The same predators under both readings of eq. 5", columns=2, height=2.6)
for reading in ("as-printed", "factor-NEM"):
    run = simulate(
        parameters, forcing, start, days, ceiling=1e6, per_biomass=reading != "as-printed"
    )
    title = f"{reading}, diverged" if run.diverged[0] else reading
    panel = chart.panel(title, y="Biomass (mg C/m²)", log="y")
    panel.months(first_year=int(paper["sampling.year"]))
    for colour, group in enumerate(groups):
        panel.line(
            days, run.biomass[:, colour, 0], group, "simulated", colour=colour, reading=reading
        )
chart
