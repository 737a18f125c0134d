"""How AWS's scheduled actions and KEDA's cron triggers behave. No product code is used."""
from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from croniter import croniter

HOUR = 3600


def following_day(time: int, zone: ZoneInfo) -> int:
    """East of Greenwich, the library corrects a skipped midnight backwards and loses the day."""
    today = datetime.fromtimestamp(time, zone).replace(hour=0, minute=0, second=0, fold=0)
    midnight = today + timedelta(days=1)
    found = datetime.fromtimestamp(midnight.timestamp(), zone)
    is_lost = found.hour != 0 and (found.utcoffset() or timedelta()) > timedelta()
    return int((midnight + timedelta(days=is_lost)).timestamp())


def matches(field: str, number: int) -> bool:
    return field == "*" or str(number) in field.split(",")


def first_of_next_month(local: datetime) -> int:
    later = local.replace(day=28) + timedelta(days=4)
    return int(later.replace(day=1, hour=0, minute=0, fold=0).timestamp())


@cache
def next_firing(cron: str, zone_name: str, after: int) -> int:
    """It seeks the month, day, hour and minute, and looks at the day again at hour 0."""
    minute, hour, dates, months, days = cron.split()
    assert "*" in (dates, days), "with both, either would do"
    zone, time, day_is_right = ZoneInfo(zone_name), after // 60 * 60 + 60, False
    while True:
        local = datetime.fromtimestamp(time, zone)
        next_hour = time + HOUR - 60 * local.minute
        is_its_day = matches(days, local.isoweekday() % 7) and matches(dates, local.day)
        if not day_is_right and not matches(months, local.month):
            time = first_of_next_month(local)
        elif not day_is_right and not is_its_day:
            time = following_day(time, zone)
        elif local.hour != int(hour):
            time, day_is_right = next_hour, datetime.fromtimestamp(next_hour, zone).hour != 0
        elif local.minute > int(minute):
            time, day_is_right = next_hour, False
        else:
            return time + 60 * (int(minute) - local.minute)


@cache
def is_near_clock_change(zone_name: str, time: int) -> bool:
    """There, what the library finds depends on when it looks."""
    around = (time - 48 * HOUR, time + 9 * 24 * HOUR)
    return len({datetime.fromtimestamp(t, ZoneInfo(zone_name)).utcoffset() for t in around}) > 1


def wanted_by_keda(spec: dict[str, Any], times: Sequence[int]) -> list[int]:
    """A trigger is active unless its next start comes before its next end. The highest wins."""
    wanted = [spec["minReplicaCount"]] * len(times)
    for cron in (trigger["metadata"] for trigger in spec["triggers"] if trigger["type"] == "cron"):
        start = end = 0
        for index, time in enumerate(times):
            if time >= min(start, end) or is_near_clock_change(cron["timezone"], time):
                start, end = (
                    next_firing(cron[key], cron["timezone"], time) for key in ("start", "end")
                )
            if start >= end:
                wanted[index] = max(wanted[index], int(cron["desiredReplicas"]))
    return [min(count, spec["maxReplicaCount"]) for count in wanted]


def moment_of(text: str) -> float:
    return datetime.fromisoformat(text).timestamp()


def runs_of(action: dict[str, Any], now: float, end: float) -> Iterator[float]:
    """An action runs at its StartTime, and then whenever its cron line matches the wall clock."""
    if "StartTime" in action:
        assert moment_of(action["StartTime"]) > now, "AWS refuses a time in the past"
        yield (now := moment_of(action["StartTime"]))
    if "Recurrence" not in action:
        return
    zone, end = (
        ZoneInfo(action["TimeZone"]),
        moment_of(action["EndTime"]) if "EndTime" in action else end,
    )
    times = croniter(action["Recurrence"], datetime.fromtimestamp(now, zone).replace(tzinfo=None))
    while (local := times.get_next(datetime).replace(tzinfo=zone)).timestamp() <= end:
        assert local.utcoffset() == local.replace(fold=1).utcoffset(), "a skipped or repeated time"
        yield local.timestamp()


def set_by_aws(batches: list[Any], count_now: int, times: Sequence[int]) -> list[int]:
    """The group's MinSize at each time, if the actions are put at the first."""
    actions = [action for batch in batches for action in batch["ScheduledUpdateGroupActions"]]
    runs = sorted(
        (run, action["MinSize"])
        for action in actions
        for run in runs_of(action, times[0], times[-1])
    )
    assert len(actions) <= 125 and len(dict(runs)) == len(runs), "AWS's limits"
    sizes = []
    for time in times:
        while runs and runs[0][0] <= time:
            count_now = runs.pop(0)[1]
        sizes.append(count_now)
    return sizes


def through_tolerance(wanted: Sequence[int], tolerance: float) -> list[int]:
    """The counts of an HPA that starts at the first, and ignores small changes."""
    running = [wanted[0]]
    for count in wanted[1:]:
        is_ignored = running[-1] > 0 and abs(1 - count / running[-1]) <= tolerance
        running.append(running[-1] if is_ignored else count)
    return running
