#!/usr/bin/env python3
"""Print examples/week.csv: a made-up week of requests a second, every five minutes."""
import math
import random
from datetime import datetime, timedelta

STEPS_A_DAY = 288


def main() -> None:
    noise = random.Random(1)
    monday = datetime(2026, 5, 4)
    burst = 0.0
    print("time,requests")
    for step in range(7 * STEPS_A_DAY):
        day, hour = step // STEPS_A_DAY, step % STEPS_A_DAY / 12
        lunch = math.exp(-(((hour - 12) / 3.5) ** 2))
        evening = math.exp(-(((hour - 19.5) / 2.5) ** 2))
        usual = 900 + (3600 * lunch + 4800 * evening) * (1 if day < 5 else 0.65)
        burst = 0.8 * burst + (noise.uniform(800, 2200) if noise.random() < 0.008 else 0)
        time = monday + timedelta(minutes=5 * step)
        print(f"{time:%Y-%m-%dT%H:%M:%SZ},{usual * noise.uniform(0.86, 1.14) + burst:.0f}")


if __name__ == "__main__":
    main()
