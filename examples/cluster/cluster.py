"""An invented Kubernetes cluster, as the samples that Prometheus would hold of it."""
from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from random import Random

TICK, DAY, GIB = 150, 86400, 2**30
HPA = "kube_horizontalpodautoscaler"

Labels = dict[str, str]
Series = tuple[str, Labels, list[tuple[int, float]]]


@dataclass
class Workload:
    namespace: str
    name: str
    cores: float  # its usual load
    request: float = 0.5  # of a whole pod; 0 for none
    kind: str = "Deployment"
    boot: int = 45
    replicas: int = 2  # the count, or with an HPA the fewest
    target: float = 0  # of its HPA; 0 for none
    most: int = 60
    hpa_metric: str = "cpu"
    hpa_prefix: str = ""
    sidecar: float = 0  # the share of the request and of the load
    is_limited: bool = False  # its pods cannot use more than they request
    gib_a_core: float = 0  # memory that follows the load
    earlier_request: float = 0  # before its rollout, if that was different
    age_days: int = 999

    def demand(self, time: int) -> float:
        """Cores, by the hour of the day and with some noise."""
        noise = Random(f"{self.name}{time // 600}").lognormvariate(0, 0.05)
        return self.cores * (1 + 0.5 * math.sin(2 * math.pi * time / DAY + len(self.name))) * noise


WORKLOADS = [
    Workload("shop", "web", 6, request=1, target=0.4, sidecar=0.2),
    Workload("shop", "web-api", 3, request=2, replicas=6, boot=20),
    Workload("shop", "checkout", 2, request=1, kind="Rollout", target=0.35, boot=90),
    Workload("shop", "images", 2, request=1, target=0.4, hpa_prefix="keda-hpa-", gib_a_core=1.6),
    Workload("shop", "search", 2.6, request=1, target=0.7, most=3, is_limited=True),
    Workload("shop", "preview", 1, age_days=1),
    Workload("data", "postgres", 1, request=2, kind="StatefulSet", replicas=3),
    Workload("data", "indexer", 2, request=1, kind="StatefulSet", target=0.5, earlier_request=2),
    Workload("data", "mailer", 1, target=0.7, hpa_metric="s0-queue", hpa_prefix="keda-hpa-"),
    Workload("data", "reports", 1.5, request=0.25, replicas=3),
    Workload("tools", "wiki", 0.05, request=2),
    Workload("tools", "legacy", 0.3, request=0),
]


@dataclass
class Past:
    """What one workload did. It is rolled out halfway through."""

    workload: Workload
    end: int
    days: int

    @cached_property
    def times(self) -> range:
        return range(self.end - min(self.days, self.workload.age_days) * DAY, self.end + 1, TICK)

    def is_old(self, tick: int) -> bool:
        return tick < len(self.times) // 2

    def request(self, tick: int) -> float:
        return self.is_old(tick) and self.workload.earlier_request or self.workload.request

    @cached_property
    def replicas(self) -> list[int]:
        """Its HPA keeps the highest count that it wanted in the last hour."""
        workload = self.workload
        if not workload.target:
            return [workload.replicas] * len(self.times)
        wanted = [
            math.ceil(workload.demand(time) / self.request(tick) / workload.target)
            for tick, time in enumerate(self.times)
        ]
        held = (max(wanted[max(tick - 24, 0) : tick + 1]) for tick in range(len(wanted)))
        return [min(max(count, workload.replicas), workload.most) for count in held]

    @cached_property
    def load(self) -> list[float]:
        most = self.workload.request if self.workload.is_limited else math.inf
        return [
            min(self.workload.demand(time), most * count)
            for time, count in zip(self.times, self.replicas)
        ]

    def constant(self, metric: str, labels: Labels, value: float, ticks: Iterable[int]) -> Series:
        return metric, labels, [(self.times[tick], value) for tick in ticks]

    def owner(self, tick: int) -> Labels:
        if self.workload.kind == "StatefulSet":
            return {"owner_kind": "StatefulSet", "owner_name": self.workload.name}
        suffix = "5d8f" if self.is_old(tick) else "7c9b"
        return {"owner_kind": "ReplicaSet", "owner_name": f"{self.workload.name}-{suffix}"}

    def usage(self, labels: Labels, ticks: list[int], share: float) -> Iterator[Series]:
        used, cpu, memory = 0.0, [], []
        for tick in ticks:
            cores = self.load[tick] / self.replicas[tick]
            used += share * cores * TICK
            cpu.append((self.times[tick], round(used, 3)))
            memory.append(
                (self.times[tick], round(share * GIB * (0.2 + self.workload.gib_a_core * cores)))
            )
        yield "container_cpu_usage_seconds_total", labels, cpu
        yield "container_memory_working_set_bytes", labels, list(memory)

    def pod(self, slot: int, ticks: list[int]) -> Iterator[Series]:
        workload, first = self.workload, ticks[0]
        name = {"pod": f"{self.owner(first)['owner_name']}-{slot}x{first}"}
        pod = name | {"uid": f"{workload.name}-{slot}-{first}"}
        ready, request = self.times[first] - TICK, self.request(first)
        yield self.constant("kube_pod_owner", pod | self.owner(first), 1, ticks)
        yield self.constant("kube_pod_created", pod, ready - workload.boot, ticks)
        # A pod's ready time moves whenever its probe has failed for a moment.
        moved = [(self.times[tick], ready + 900 * (tick > first + 48)) for tick in ticks]
        yield "kube_pod_status_ready_time", pod, list(moved)

        app, proxy = pod | {"container": "app"}, pod | {"container": "proxy"}
        requests = {"memory": GIB, "cpu": request * (1 - workload.sidecar)}
        for resource, value in requests.items():
            if value:
                yield self.constant(
                    "kube_pod_container_resource_requests",
                    app | {"resource": resource},
                    value,
                    ticks,
                )
        yield from self.usage(name | {"container": "app"}, ticks, 1 - workload.sidecar)
        if workload.sidecar:
            setup, metric = pod | {"container": "setup"}, "kube_pod_init_container"
            for labels, policy, cores in (proxy, "Always", request * workload.sidecar), (
                setup,
                "",
                4,
            ):
                yield self.constant(f"{metric}_info", labels | {"restart_policy": policy}, 1, ticks)
                yield self.constant(
                    f"{metric}_resource_requests", labels | {"resource": "cpu"}, cores, ticks
                )
            for container, share in ("proxy", workload.sidecar), ("", 1), ("POD", 0.1):
                yield from self.usage(name | {"container": container}, ticks, share)

    def controllers(self) -> Iterator[Series]:
        workload, ticks = self.workload, range(len(self.times))
        counts: list[tuple[int, float]] = list(zip(self.times, self.replicas))
        if workload.kind == "StatefulSet":
            yield "kube_statefulset_replicas", {"statefulset": workload.name}, counts
            return
        if workload.kind == "Deployment":
            yield "kube_deployment_spec_replicas", {"deployment": workload.name}, counts
        for tick in ticks[0], ticks[-1]:
            name = {"replicaset": self.owner(tick)["owner_name"]}
            owner = {"owner_kind": workload.kind, "owner_name": workload.name}
            own = [
                (time, count * (self.is_old(n) == self.is_old(tick)))
                for n, (time, count) in enumerate(counts)
            ]
            yield self.constant("kube_replicaset_owner", name | owner, 1, ticks)
            yield "kube_replicaset_spec_replicas", name, own

    def autoscaler(self) -> Iterator[Series]:
        workload, ticks = self.workload, range(len(self.times))
        name = {"horizontalpodautoscaler": workload.hpa_prefix + workload.name}
        scaled = {"scaletargetref_kind": workload.kind, "scaletargetref_name": workload.name}
        metric = {"metric_name": workload.hpa_metric, "metric_target_type": "utilization"}
        yield self.constant(f"{HPA}_info", name | scaled, 1, ticks)
        yield self.constant(
            f"{HPA}_spec_target_metric", name | metric, 100 * workload.target, ticks
        )
        yield self.constant(f"{HPA}_spec_min_replicas", name, workload.replicas, ticks)
        yield self.constant(f"{HPA}_spec_max_replicas", name, workload.most, ticks)

    def series(self) -> Iterator[Series]:
        found = [*self.controllers(), *(self.autoscaler() if self.workload.target else [])]
        for slot in range(max(self.replicas)):
            lives = groupby(
                range(len(self.times)), lambda tick: (slot < self.replicas[tick], self.is_old(tick))
            )
            for (is_running, _), ticks in lives:
                found += self.pod(slot, list(ticks)) if is_running else []
        for metric, labels, samples in found:
            yield metric, labels | {"namespace": self.workload.namespace}, samples


def as_lines(series: Iterable[Series]) -> Iterator[str]:
    """OpenMetrics, which promtool can load."""
    for metric, labels, samples in series:
        escaped = {
            name: value.replace("\\", "\\\\").replace('"', '\\"') for name, value in labels.items()
        }
        head = (
            metric
            + "{"
            + ",".join(f'{name}="{value}"' for name, value in escaped.items() if value)
            + "}"
        )
        for time, value in samples:
            yield f"{head} {value} {time}\n"
