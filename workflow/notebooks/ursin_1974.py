# %% [markdown]
# # Ursin: what a copepod takes
#
# Change η, the log of the size ratio that *Calanus* prefers, and δ, the spread of its preference.
# Left at `None`, they are the paper's guesses.

# %% tags=["parameters"]
eta = None
delta = None

# %%
import logging
import sys

import numpy as np

from littoral.api import fit, printed, result
from littoral.ecology.feeding import Feeder

# Show the warnings of `fit` on this page.
logging.basicConfig(stream=sys.stdout, format="Warning: %(message)s")

paper = printed("ursin_1974")
assert delta is None or delta > 0, "delta must be above 0"
calanus = Feeder(
    weight=paper["calanus.weight"],
    log_preferred_ratio=paper["calanus.eta"] if eta is None else eta,
    spread=paper["calanus.delta"] if delta is None else delta,
    search_coefficient=paper["calanus.q"],
    ingestion_coefficient=paper["calanus.h"],
)

# %% [markdown]
# ## The feeding level
#
# The paper finds the feeding level by iteration. Fitting a type II response to the same five
# readings is another way to it.

# %%
table_1 = result("ursin_1974", "table_1")
max_rate = fit("holling2", "cells", "dN_dt", table_1)["estimate"].iloc[0]
table_1[["cells", "f"]].assign(by_least_squares=table_1["dN_dt"] / max_rate).round(3)

# %% [markdown]
# ## The preference curve
#
# Four diatoms were eaten in measurable amounts, and the smallest hardly at all. With that one at 0,
# least squares gives the paper's curve. All five are smaller than the preferred size, so they show
# only one flank of the curve. The fit rightly warns that they cannot fix its height or its spread.

# %%
table_2 = result("ursin_1974", "table_2").fillna({"G_obs": 0})
fit("size-preference", "log_ratio", "G_obs", table_2, log_ratio=True).round(1)

# %% [markdown]
# ## The model against the readings
#
# Cells eaten in an hour, with your η and δ:

# %%
weight = paper["table_2.thalassiosira_fluviatilis.weight"]
eaten = calanus.prey_eaten([weight], table_1[["cells"]].to_numpy())
table_1[["cells", "dN_dt"]].assign(model=np.round(eaten[:, 0]))
