"""Steps of a paper on made-up inputs. Their tables are made in memory, so no result is read."""

from functools import cache

from littoral.debugging import _Inputs
from littoral.project.folder import Project
from littoral.stages.recomputing import Recipes, Variant
from projects import CHECKOUT


@cache
def _recipes(paper):
    return Recipes(_Inputs(Project(CHECKOUT), paper))


def made_up(paper, numbers=None, settings=None):
    """A step with some printed numbers and settings replaced, each by its id."""
    numbers = numbers or {}
    settings = settings or {}
    return Variant(_recipes(paper), numbers, settings, {*numbers, *settings}).step()
