"""A program written against a release keeps working. Each `interface*.json` lists what one release offered."""

import dataclasses
import importlib
import inspect
import json
import typing
from pathlib import Path

import pytest
import typer

import artifact
from artifact.catalogue.schema import TABLES
from artifact.cli.app import app

FILES = {"d26ac8d": "interface.json", "38b8c93": "interface-2.json"}
RELEASES = {commit: json.loads(Path(__file__).with_name(name).read_text()) for commit, name in FILES.items()}


def for_each_released(kind):
    cases = [
        pytest.param(name, released, id=f"{commit}-{name}")
        for commit, interface in RELEASES.items()
        for name, released in interface[kind].items()
    ]
    return pytest.mark.parametrize(("name", "released"), cases)


@for_each_released("functions")
def test_a_released_call_still_binds(name, released):
    """A star marks a parameter that takes only a keyword, and an equals sign one that has a default."""
    signature = inspect.signature(getattr(artifact, name))
    positional = [text.rstrip("=") for text in released if not text.startswith("*")]
    signature.bind(**{text.strip("*="): None for text in released})
    signature.bind(*(text for text in released if not text.endswith("=")))
    assert signature.bind(*positional).arguments == {name: name for name in positional}


@for_each_released("attributes")
def test_a_result_keeps_its_attributes(name, released):
    result = typing.get_type_hints(getattr(artifact, name))["return"]
    assert {field.name for field in dataclasses.fields(result)} | set(dir(result)) >= set(released)


@for_each_released("commands")
def test_a_command_keeps_its_options(name, released):
    parameters = typer.main.get_command(app).commands[name].params
    assert {option for parameter in parameters for option in parameter.opts} >= set(released)


@for_each_released("tables")
def test_a_table_begins_with_its_released_columns(name, released):
    columns = [f"{column.name} {column.type}" for column in TABLES[name].columns]
    assert columns[: len(released)] == released


@pytest.mark.parametrize("commit", RELEASES)
def test_every_claim_keeps_its_id_and_its_keys(commit):
    listed = artifact.list_claims()
    assert {claim["id"] for claim in listed} >= set(RELEASES[commit]["claims"])
    assert all(
        claim.keys() >= {"id", "place", "evidence", "statement", "covers", "cases", "rests_on"} for claim in listed
    )


def test_the_released_claims_keep_their_order():
    released = RELEASES["38b8c93"]["claims"]
    assert [claim["id"] for claim in artifact.list_claims() if claim["id"] in released] == released


@pytest.mark.parametrize(
    "path",
    [
        "algebra.mu.mu",
        "claims.cases.failing",
        "claims.printed.PAIRS",
        "claims.registry.Measured",
        "claims.registry.check",
        "claims.registry.results_check",
        "constructions.definitions.is_algebraic",
        "paper_formulation.program.paper_problem",
        "paper_formulation.sizes.size_row",
    ],
)
def test_an_import_that_a_released_page_showed_still_works(path):
    module, _, name = path.rpartition(".")
    assert hasattr(importlib.import_module(f"artifact.{module}"), name)
