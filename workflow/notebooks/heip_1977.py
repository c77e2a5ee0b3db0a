# %% [markdown]
# # Heip: from division times to a rate of increase
#
# *Protohydra* reproduces by splitting, so its intrinsic rate is ln 2 over its division time. Change
# the temperature (`None` is the paper's mean), or fit the raw times instead of their logarithms.

# %% tags=["parameters"]
temperature = None
on_logs = True

# %%
import logging
import math
import sys

from littoral.api import fit, printed, result

# Show the warnings of `fit` on this page.
logging.basicConfig(stream=sys.stdout, format="Warning: %(message)s")

paper = printed("heip_1977")
temperature = paper["mean_temperature"] if temperature is None else temperature
assert temperature > 0, "the power law needs a temperature above 0 °C"

# %% [markdown]
# ## The division law
#
# Table 2 has observed division times at three temperatures. That leaves one degree of freedom, so
# the intervals are wide. It is also why the fit warns that it cannot be told from a constant: the
# curve passes close to the three means, but three points are too few for a significance test.

# %%
observed = result("heip_1977", "table_2").dropna(subset="observed")
law = fit("power", "temperature", "observed", observed, on_logs=on_logs)
law.assign(printed=[paper["division.a"], paper["division.b"]]).round(2)

# %% [markdown]
# ## The rate
#
# The paper finds that at the mean temperature the polyp grows as fast in the pond as it can in
# culture.

# %%
a, b = law["estimate"]
print(f"intrinsic rate at {temperature:g} °C: {math.log(2) / (a * temperature**b):.3f} per day")
print(f"realised rate in the pond: {paper['table_1.protohydra_leuckarti.r']:.3f} per day")
