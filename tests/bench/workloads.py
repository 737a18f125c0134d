"""Traces and power curves for the benchmark: generated, or read from a folder."""
import csv
import json
import subprocess
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from service import BINARY

Load = NDArray[np.float64]
CURVES_FILE = "power_curves.csv"

# Made up, in the shapes that measured ones have.
GENERATED_CURVES: dict[str, list[float]] = {
    "nearly straight": [90, 93, 97, 100, 104, 106, 110, 113, 115, 119, 121],
    "steep start": [60, 110, 124, 135, 148, 163, 180, 203, 222, 247, 265],
    "steep end": [20, 28, 31, 34, 37, 42, 47, 54, 63, 75, 89],
}


@dataclass
class Trace:
    name: str
    load: Load
    step_seconds: float

    def scaled(self, steps: int, peak: float) -> Load:
        """Repeated to this length, with the three decimals that an export might have."""
        load: Load = np.round(np.resize(self.load, steps) * (peak / self.load.max()), 3)
        return load


def generated_trace(steps: int) -> Trace:
    """Minutes with a daily and weekly wave, 10% noise and a few bursts a day."""
    random = np.random.default_rng(1)
    days = np.arange(steps) / 1440
    wave = (0.45 - 0.3 * np.cos(2 * np.pi * days)) * np.where(days % 7 < 5, 1, 0.7)
    onsets = np.where(random.random(steps) < 0.004, random.uniform(0, 0.2, steps), 0)
    bursts = np.convolve(onsets, 0.9 ** np.arange(60))[:steps]
    return Trace("generated", wave * random.uniform(0.9, 1.1, steps) + bursts, 60)


def as_files(load: Load) -> dict[str, bytes]:
    """The same minutes, written in three ways."""
    load, seconds = np.round(load, 3), 1_767_225_600 + 60 * np.arange(len(load))
    dates = np.datetime_as_string(seconds.astype("datetime64[s]"), timezone="UTC")
    table = "time,load\n" + "".join(f"{date},{x}\n" for date, x in zip(dates, load))
    pairs = ",".join(f'[{time},"{x}"]' for time, x in zip(seconds, load))
    export = '{"status":"success","data":{"result":[{"metric":{},"values":[%s]}]}}' % pairs
    array = body(load, max_servers=1000, start=dates[0], step_seconds=60)
    return {"a JSON array": array, "CSV": table.encode(), "a Prometheus export": export.encode()}


def read_trace(file: Path, columns: list[str], step_seconds: float) -> list[Trace]:
    """Read a file as the product does. Where it offers a choice, take the `columns` that match."""

    def read(*flags: str) -> Any:
        command = [str(BINARY), "solve", str(file), "--include-load", "--on-overload=saturate"]
        command += ["--max-servers=1", "--power-up-cost=0", *flags]
        result = subprocess.run(command, capture_output=True, text=True)
        return json.loads(result.stderr if result.returncode else result.stdout)

    def trace(name: str, reply: Any) -> Trace:
        load = np.array(reply["load"], dtype=np.float64)
        return Trace(name, load, reply.get("step_seconds", step_seconds))

    whole = read()
    if "load" in whole:
        return [trace(file.stem, whole)]
    offered = whole.get("choices", [])
    chosen = [name for name in offered if any(fnmatch(name, pattern) for pattern in columns)]
    if not chosen:
        raise SystemExit(f"{file}: {whole['detail']}; pass --column")
    return [
        trace(file.stem + f":{name}" * (len(chosen) > 1), read("--column", name)) for name in chosen
    ]


def read_traces(
    folder: Path, names: list[str] | None, columns: list[str], step_seconds: float
) -> list[Trace]:
    files = sorted(file for file in folder.glob("*.csv") if file.name != CURVES_FILE)
    if names:
        files = [folder / f"{name}.csv" for name in names]
    return [trace for file in files for trace in read_trace(file, columns, step_seconds)]


def read_curves(file: Path) -> dict[str, list[float]]:
    """After a heading, each row is a name and the cost at evenly spaced utilisations."""
    rows = list(csv.reader(file.read_text().splitlines()))[1:]
    return {name: [float(watts) for watts in points] for name, *points in rows}


def body(load: Load, **parameters: Any) -> bytes:
    return json.dumps({"load": load.tolist(), **parameters}, separators=(",", ":")).encode()


def server_types(sizes: tuple[int, ...], steps: int, varying: bool) -> list[dict[str, Any]]:
    """In each four sizes, the large are a little cheaper for their size but dearer to start.

    A varying price wanders by about 15%, with a new value each hour of 5-minute steps.
    """
    random, types = np.random.default_rng(2), []
    for number, size in enumerate(sizes):
        price = 0.05 * size * (1 - 0.03 * (number % 4)) * (1 + 0.01 * (number // 4))
        wander = np.convolve(
            random.normal(0, 0.047, steps // 12 + 61), 0.95 ** np.arange(60), "valid"
        )
        prices = np.round(price * np.exp(np.repeat(wander, 12)[:steps]), 4).tolist()
        types.append(
            {
                "name": f"type{number}",
                "server_capacity": size,
                "server_price": prices if varying else price,
                "power_up_cost": price * (1 + number % 4) / 6,
            }
        )
    return types
