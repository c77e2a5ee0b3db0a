# %% [markdown]
# # A walk through the replication
#
# The workflow runs this notebook after the simulate stage.

# %% tags=["parameters"]
paper = "PAPER_ID"

# %%
from littoral.api import printed

for name, value in printed(paper).items():
    print(f"{name} = {value:g}")
