"""The flat-curve problem as a linear programme, for HiGHS."""
import time

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import linprog


def solve_flat(load: ArrayLike, max_servers: int, power_up_cost: float) -> tuple[float, float]:
    """Return the optimum and the seconds of the solve alone.

    The variables are each step's servers and power-ups. The matrix is totally unimodular, so the
    optimum is whole.
    """
    need = np.ceil(np.asarray(load) * (1 - 1e-12))
    steps = len(need)
    identity = sparse.identity(steps)
    rises = sparse.hstack([identity - sparse.eye(steps, k=-1), -identity]).tocsc()
    costs = np.concatenate([np.ones(steps), np.full(steps, power_up_cost)])
    lower = np.concatenate([need, np.zeros(steps)])
    bounds = np.column_stack([lower, np.full(2 * steps, max_servers)])
    started = time.perf_counter()
    result = linprog(costs, A_ub=rises, b_ub=np.zeros(steps), bounds=bounds, method="highs")
    seconds = time.perf_counter() - started
    if not result.success:
        raise RuntimeError(result.message)
    return float(result.fun), seconds
