"""Loads an invented cluster into a real Prometheus, and scans it. Run it with scripts/try-scan."""
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cluster import WORKLOADS, Past, as_lines
from real_prometheus import real_prometheus

DAYS = 7

if __name__ == "__main__":
    print("Inventing a cluster, and loading it into Prometheus.", file=sys.stderr)
    end = int(time.time()) // 86400 * 86400
    series = (each for workload in WORKLOADS for each in Past(workload, end, DAYS).series())
    with tempfile.TemporaryDirectory() as folder:
        with real_prometheus(Path(folder), as_lines(series)) as (_, url):
            flags = [f"--prometheus-url={url}", f"--history-seconds={DAYS}d"]
            flags.append(time.strftime("--end=%FT%TZ", time.gmtime(end)))
            sys.exit(subprocess.call(["build/rightsize", "scan", *flags, *sys.argv[1:]]))
