"""A CITATION.cff whose optional keys were left empty."""

import json

import yaml

from littoral.export.citation import Citation, citation_file, zenodo_file


def test_an_empty_key_counts_as_absent():
    author = {"family-names": "Smith", "given-names": None, "orcid": None}
    fields = {"title": "T", "abstract": "A", "authors": [author], "identifiers": None}
    citation = Citation(fields, "", edited=False, tag="", by_committers=False, results="abc")
    assert json.loads(zenodo_file(citation))["creators"] == [{"name": "Smith"}]
    identifiers = yaml.safe_load(citation_file(citation))["identifiers"]
    assert [each["value"] for each in identifiers] == ["abc"]
