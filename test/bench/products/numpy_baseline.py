#!/usr/bin/python3
"""The exact recursion for several products, as a practised NumPy user would write it.

Reads a route in whole units as JSON from standard input, and prints its optimal cost and
the best of seven times. Each expectation is a BLAS matrix product along one axis. The
time leaves out reading the laws, and no policy is stored.

Needs Debian's python3-numpy, python3-scipy and libopenblas0-pthread.
"""
import json
import sys
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Json = dict[str, Any]


@dataclass
class Hold:
    capacity: int
    products: list[str]
    collects: bool


def chances(law: Json | None, capacity: int) -> Floats:
    if law is None:
        return np.ones(1)
    if "table" in law:
        masses = np.bincount(law["table"]["values"], law["table"]["weights"])
    elif "poisson" in law:
        masses = stats.poisson(law["poisson"]["mean"]).pmf(np.arange(capacity + 1))
    else:
        trials = law["binomial"]["trials"]
        masses = stats.binom(trials, law["binomial"]["probability"]).pmf(np.arange(min(trials, capacity) + 1))
    return masses / masses.sum()


def bands(laws: list[Json | None], capacity: int) -> list[Floats]:
    """For each customer, the chance of going from each level to each of the levels from -most up."""
    masses = [chances(law, capacity) for law in laws]
    most, levels = max(map(len, masses)) - 1, np.arange(capacity + 1)
    matrices = [np.zeros((capacity + 1, most + capacity + 1)) for _ in laws]
    for matrix, law in zip(matrices, masses):
        for amount, mass in enumerate(law):
            matrix[levels, most + levels - amount] = mass
    return matrices


def best_loads(cost: Floats, holds: list[Hold]) -> Floats:
    """Replaces each compartment's goods by a limit on their sum."""
    axis = 0
    for hold in holds:
        for _ in hold.products[1:]:
            pair, n = np.moveaxis(cost, (axis, axis + 1), (0, 1)), hold.capacity
            merged = pair[0].copy()
            for level in range(1, n + 1):
                np.minimum(merged[level:], pair[level, : n + 1 - level], out=merged[level:])
            cost = np.moveaxis(merged, 0, axis)
        if hold.products:
            cost = np.minimum.accumulate(cost, axis)
        axis += bool(hold.products) + hold.collects
    return cost


def places(holds: list[Hold], axes: list[list[Floats]]) -> tuple[Ints, Ints]:
    """For each state after a visit: its round trips, and where its cost of arriving is
    among the served states followed by the best loads."""
    levels = iter(np.ix_(*(np.arange(m.shape[0] - m.shape[1], m.shape[0]) for m, *_ in axes)))
    stay: Any = 0
    trips: Any = 0
    shortfalls, states = [], 1
    for hold in holds:
        n, goods, owed = hold.capacity, 0, 0
        for z in [next(levels) for _ in hold.products]:
            goods, owed, stay = goods + np.maximum(z, 0), owed + np.maximum(-z, 0), stay * (n + 1) + np.maximum(z, 0)
        left = 0
        if hold.collects:
            room = next(levels)
            left, stay = np.maximum(goods - room, 0), stay * (n + 1) + np.maximum(room, 0)
        trips = np.maximum(trips, -(-np.maximum(owed, left) // n))
        shortfalls.append((owed, left))
        states *= (n + 1) ** (len(hold.products) + hold.collects)
    refill: Any = 0
    for hold, (owed, left) in zip(holds, shortfalls):
        n, moved = hold.capacity, np.maximum(trips - 1, 0) * hold.capacity
        if hold.products:
            refill = refill * (n + 1) + n - np.maximum(np.maximum(owed, left) - moved, 0)
        if hold.collects:
            refill = refill * (n + 1) + n - np.maximum(left - moved, 0)
    return trips, np.where(trips == 0, stay, states + refill)


def solve(route: Json, holds: list[Hold], axes: list[list[Floats]]) -> float:
    customers, reload = route["customers"], route.get("reload_cost", 0)
    trips, place = places(holds, axes)
    cost = np.zeros([matrices[0].shape[0] for matrices in axes])
    for j in reversed(range(len(customers))):
        out = customers[j]["to_depot"]
        direct = customers[j].get("to_next", out)
        detour = out + customers[j + 1]["to_depot"] + reload if j + 1 < len(customers) else out
        best = best_loads(cost, holds).ravel()
        onward = np.minimum(direct + np.concatenate([cost.ravel(), best]), detour + best[-1])
        cost = onward.take(place) + trips * (2.0 * out + reload)
        for matrices in axes:
            cost = np.tensordot(cost, matrices[j], (0, 1))
    return float(customers[0]["to_depot"] + best_loads(cost, holds).flat[-1])


def main() -> None:
    route = json.load(sys.stdin)
    customers, holds, axes = route["customers"], [], []
    for compartment in route["compartments"]:
        name, capacity = compartment["id"], int(compartment["capacity"])
        pickups = [customer.get("pickups", {}).get(name) for customer in customers]
        holds.append(Hold(capacity, compartment.get("products", [name]), any(pickups)))
        for product in holds[-1].products:
            axes.append(bands([customer.get("deliveries", {}).get(product) for customer in customers], capacity))
        if holds[-1].collects:
            axes.append(bands(pickups, capacity))
    times = []
    for _ in range(7):
        start = time.perf_counter()
        cost = solve(route, holds, axes)
        times.append(time.perf_counter() - start)
    print(f"{cost:.9f} {min(times):.6f}")


if __name__ == "__main__":
    main()
