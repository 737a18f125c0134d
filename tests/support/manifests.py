"""Holds Kubernetes manifests to their schemas."""
import json
import subprocess
from typing import Any

from service import ROOT


def schema_errors(manifests: list[Any]) -> list[str]:
    command = ["node", str(ROOT / "tests/system/helpers/validate_manifests.mjs")]
    return subprocess.check_output(command, text=True, input=json.dumps(manifests)).splitlines()
