# %% [markdown]
# # Heip & Smol: when does the prey peak?
#
# The paper predicts the spring peak of *Tachidius* from its growth rate and from a predator that
# grows exponentially. Change H1, the density at which the predator eats at half its greatest rate,
# and m1, that rate. Left at `None`, they are the printed values.

# %% tags=["parameters"]
H1 = None
m1 = None

# %%
import numpy as np

from littoral.api import printed, result
from littoral.charts import Chart
from littoral.ecology.predation import PreyAndPredator, highest_point

paper = printed("heip_smol_1976")
H1 = paper["model.H1"] if H1 is None else H1
m1 = paper["model.m1"] if m1 is None else m1
assert H1 > 0, "H1 must be above 0"

# %% [markdown]
# ## The inputs
#
# Table I describes each year's peak by two exponentials. Its end points give back most of its
# rates.

# %%
table = result("heip_smol_1976", "table_1")
table[["species", "year", "rise_rate", "printed_rise_rate"]].round(3)

# %% [markdown]
# The prey's intrinsic rate follows the temperature (eqs 5-9). At the start it must outrun the
# predation, or there is no peak.

# %%
days = np.arange(0, 80, 0.25)
year = result("heip_smol_1976", "intrinsic_rate")
rate = np.interp(days + paper["model.start"], year["day"], year["rate"])
start = PreyAndPredator(paper["model.H0"], paper["model.P0"], paper["model.r"])
print(f"growth {rate[0]:.3f} per day; predation {m1 * start.predators / (2 * H1):.3f} per day")

# %% [markdown]
# ## Eq. 11
#
# Here it is with H1, and with twice H1. Twice the printed value is the paper's own threshold
# density. The equation has no ceiling, so compare what a polyp eats at the top with m1.

# %%
chart = Chart("Eq. 11", height=2.6)
panel = chart.panel(x="Days since the predator's start", y="*T. discipes* per 100 cm²")
for colour, half_saturation in enumerate([H1, 2 * H1]):
    prey = start.linear_response(days, rate, m1, half_saturation)
    day, height = highest_point(days, prey)
    print(f"H1 = {half_saturation:g}: highest on day {day:.1f}, at {height:.0f}")
    print(f"  each polyp then eats {m1 * height / (2 * half_saturation):.1f} a day; m1 is {m1:g}")
    panel.line(days, prey, f"H₁ = {half_saturation:g}", "simulated", colour=colour)
panel.guide("x", paper["observed_peak"], "observed peak", "printed")
chart
