# %% [markdown]
# # Flynn & Pereira: three amphipods under noise
#
# Change the growth rate r (`None` is the text's; Table 1 prints ten times as much) and the noise:
# each day the carrying capacity is multiplied by a number between `lowest_noise` and 1.

# %% tags=["parameters"]
r = None
lowest_noise = 0.2
seed = 1

# %%
import numpy as np

from littoral.api import printed, result
from littoral.charts import Chart
from littoral.ecology.ricker import Community, trajectory

paper = printed("flynn_pereira")
assert 0 <= lowest_noise <= 1, "lowest_noise must be from 0 to 1"

# %% [markdown]
# ## Which growth rate?
#
# Without noise, only the text's rate gives the field's order of abundance.

# %%
table = result("flynn_pereira", "table_1")
table.query("reading != 'opposite-phase'")[["species", "r", "mean", "field_mean"]].round(2)

# %% [markdown]
# ## Do the three last together?
#
# A species with a positive rate recovers when it is rare. With the text's r all three do.

# %%
result("flynn_pereira", "invasion")[["reading", "invader", "rate"]].round(1)

# %% [markdown]
# ## One noisy run
#
# The capacity of *Hyale* follows a sine, and that of both *Caprella* a cosine.

# %%
rows = table.query("reading == 'as-printed'")
community = Community(
    growth_rate=np.full(3, paper["rate.model"] if r is None else r),
    capacity=rows["K"].to_numpy(),
    competition=rows.filter(like="alpha").to_numpy(),
    amplitude=(rows["k"] / rows["K"]).to_numpy(),
    period=rows["c"].to_numpy(),
    phase=np.array([0.25, 0, 0]),
)
noise = 1 - (1 - lowest_noise) * np.random.default_rng(seed).random((int(paper["days"]), 3))
density = np.exp(trajectory(community, paper["start"], noise))

chart = Chart(f"r = {community.growth_rate[0]:g}, noise from {lowest_noise:g} to 1", height=2.6)
panel = chart.panel(x="Day", y="Individuals per 50 g algae")
for colour, (name, series) in enumerate(zip(rows["species"], density.T, strict=True)):
    panel.line(np.arange(len(series)), series, f"*{name}*", "simulated", colour=colour)
    print(f"{name}: mean {series.mean():.0f}, least {series.min():.2g}")
chart
