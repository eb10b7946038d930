"""Schemas as files, and the defaults that they give. config/validation.py checks against them."""

import copy
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from neflow.paths import WORKFLOW

CONFIG_SCHEMA = WORKFLOW / "schemas" / "config.schema.yaml"
SETTINGS_SCHEMA = WORKFLOW / "schemas" / "settings.schema.yaml"
Schema = dict[str, Any]


@cache
def load_yaml(path: Path) -> Schema:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_bytes(), loader)


def with_defaults(value: Any, schema: Schema) -> Any:
    """A copy of a valid value with every default filled in, at any depth."""
    if isinstance(value, list) and isinstance(schema.get("items"), dict):
        return [with_defaults(item, schema["items"]) for item in value]
    if not isinstance(value, dict):
        return value
    known, others = schema.get("properties", {}), schema.get("additionalProperties")
    filled = dict(value)
    for key, inner in known.items():
        if key not in filled and "default" in inner:
            filled[key] = copy.deepcopy(inner["default"])
        elif key not in filled and inner.get("type") == "object" and not inner.get("required"):
            filled[key] = {}
    fallback = others if isinstance(others, dict) else {}
    return {key: with_defaults(item, known.get(key, fallback)) for key, item in filled.items()}


def default_values(changes: dict[str, Any]) -> dict[str, Any]:
    """The general settings at their defaults, but for `changes`, which must be valid."""
    return with_defaults(changes, load_yaml(SETTINGS_SCHEMA))
