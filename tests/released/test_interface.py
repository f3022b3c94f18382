"""A program written against a release keeps working. `interface.json` lists what the release d26ac8d offered."""

import dataclasses
import inspect
import json
import typing
from pathlib import Path

import pytest
import typer

import artifact
from artifact.catalogue.schema import TABLES
from artifact.cli.app import app

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_released_call_still_binds(name):
    """A star marks a parameter that takes only a keyword, and an equals sign one that has a default."""
    signature, released = inspect.signature(getattr(artifact, name)), RELEASED["functions"][name]
    positional = [text.rstrip("=") for text in released if not text.startswith("*")]
    signature.bind(**{text.strip("*="): None for text in released})
    signature.bind(*(text for text in released if not text.endswith("=")))
    assert signature.bind(*positional).arguments == {name: name for name in positional}


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_a_result_keeps_its_attributes(name):
    result = typing.get_type_hints(getattr(artifact, name))["return"]
    assert {field.name for field in dataclasses.fields(result)} | set(dir(result)) >= set(RELEASED["attributes"][name])


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_a_command_keeps_its_options(name):
    parameters = typer.main.get_command(app).commands[name].params
    assert {option for parameter in parameters for option in parameter.opts} >= set(RELEASED["commands"][name])


@pytest.mark.parametrize("name", RELEASED["tables"])
def test_a_table_begins_with_its_released_columns(name):
    columns, released = [f"{column.name} {column.type}" for column in TABLES[name].columns], RELEASED["tables"][name]
    assert columns[: len(released)] == released


def test_every_claim_keeps_its_id_and_its_keys():
    listed = artifact.list_claims()
    assert {claim["id"] for claim in listed} >= set(RELEASED["claims"])
    assert all(claim.keys() >= {"id", "place", "evidence", "statement"} for claim in listed)
