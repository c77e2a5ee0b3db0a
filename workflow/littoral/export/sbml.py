"""Writes the papers' differential equations as SBML Level 3 Version 2."""

import html

import libsbml

from littoral.authoring.ode_model import OdeModel
from littoral.authoring.step import Step
from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.stages.paper_steps import call, functions, sources_of


def models(judge: Job) -> dict[str, str]:
    """Return the SBML of each step in a paper's sbml.py, by file name.

    The steps may read what the paper's judge job may, which is all of the paper's tables.
    """
    sources = sources_of(judge)
    documents = {}
    for name, function in functions(sources.paper, "sbml"):
        model, trace = call(sources.paper, "sbml", function, Step(sources), OdeModel)
        try:
            documents[f"{sources.paper.id}.{name}.xml"] = to_sbml(
                model, f"{sources.paper.id}_{name}", trace.caption
            )
        except ValueError as error:
            file = sources.paper.code / "sbml.py"
            raise InputError(
                str(error), "Mend the formula", file=file, place=f"function {name}"
            ) from None
    return documents


def to_sbml(model: OdeModel, name: str, note: str) -> str:
    """Return a model as SBML, or raise ValueError if a formula is wrong.

    Each state is a species with a rate rule, in a compartment of unit size. Time is in days.
    """
    document = libsbml.SBMLDocument(3, 2)
    sbml = document.createModel(name)
    sbml.setNotes(f'<p xmlns="http://www.w3.org/1999/xhtml">{html.escape(note)}</p>')

    day = sbml.createUnitDefinition()
    day.setId("day")
    unit = day.createUnit()
    unit.initDefaults()
    unit.setKind(libsbml.UNIT_KIND_SECOND)
    unit.setMultiplier(86400)
    sbml.setTimeUnits("day")

    compartment = sbml.createCompartment()
    compartment.setId("sample")
    compartment.setSize(1)
    compartment.setConstant(True)
    for symbol, start in model.starts.items():
        species = sbml.createSpecies()
        species.setId(symbol)
        species.setCompartment("sample")
        species.setInitialAmount(float(start))
        species.setHasOnlySubstanceUnits(True)
        species.setBoundaryCondition(False)
        species.setConstant(False)
    for symbol in (*model.constants, *model.assignments):
        parameter = sbml.createParameter()
        parameter.setId(symbol)
        parameter.setConstant(symbol in model.constants)
        if symbol in model.constants:
            parameter.setValue(float(model.constants[symbol]))

    # By default a constant named Pi would be π, and log would be to base 10, unlike Python's.
    settings = libsbml.L3ParserSettings()
    settings.setModel(sbml)
    settings.setParseLog(libsbml.L3P_PARSE_LOG_AS_LN)
    for create, formulas in (
        (sbml.createAssignmentRule, model.assignments),
        (sbml.createRateRule, model.rates),
    ):
        for symbol, formula in formulas.items():
            if (math := libsbml.parseL3FormulaWithSettings(formula, settings)) is None:
                raise ValueError(" ".join(libsbml.getLastParseL3Error().split()))
            rule = create()
            rule.setVariable(symbol)
            rule.setMath(math)

    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.checkConsistency()
    if error := document.getErrorWithSeverity(0, libsbml.LIBSBML_SEV_ERROR):
        raise ValueError(" ".join(error.getMessage().split()))
    return str(libsbml.writeSBMLToString(document))
