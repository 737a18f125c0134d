"""How KEDA's cron triggers and the HPA behind them behave. It shares no code with the product."""
from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

HOUR = 3600


def following_day(time: int, zone: ZoneInfo) -> int:
    """East of Greenwich, the library corrects a skipped midnight backwards and loses the day."""
    today = datetime.fromtimestamp(time, zone).replace(hour=0, minute=0, second=0, fold=0)
    midnight = today + timedelta(days=1)
    found = datetime.fromtimestamp(midnight.timestamp(), zone)
    is_lost = found.hour != 0 and (found.utcoffset() or timedelta()) > timedelta()
    return int((midnight + timedelta(days=is_lost)).timestamp())


@cache
def next_firing(cron: str, zone_name: str, after: int) -> int:
    """It seeks the day, then the hour, then the minute, and looks at the day again at hour 0."""
    minute, hour, _, _, days = cron.split()
    zone, time, day_is_right = ZoneInfo(zone_name), after // 60 * 60 + 60, False
    while True:
        local = datetime.fromtimestamp(time, zone)
        next_hour = time + HOUR - 60 * local.minute
        if not day_is_right and days != "*" and str(local.isoweekday() % 7) not in days.split(","):
            time = following_day(time, zone)
        elif local.hour != int(hour):
            time, day_is_right = next_hour, datetime.fromtimestamp(next_hour, zone).hour != 0
        elif local.minute > int(minute):
            time, day_is_right = next_hour, False
        else:
            return time + 60 * (int(minute) - local.minute)


def wanted_by_keda(spec: dict[str, Any], time: int) -> int:
    """A trigger is active unless its next start comes before its next end. The highest wins."""
    active = [
        int(cron["desiredReplicas"])
        for cron in (trigger["metadata"] for trigger in spec["triggers"])
        if next_firing(cron["start"], cron["timezone"], time)
        >= next_firing(cron["end"], cron["timezone"], time)
    ]
    return int(min(max([spec["minReplicaCount"], *active]), spec["maxReplicaCount"]))


def through_tolerance(wanted: Sequence[int], tolerance: float) -> list[int]:
    """The counts of an HPA that starts at the first, and ignores small changes."""
    running = [wanted[0]]
    for count in wanted[1:]:
        is_ignored = running[-1] > 0 and abs(1 - count / running[-1]) <= tolerance
        running.append(running[-1] if is_ignored else count)
    return running
