#!/usr/bin/env python3
"""Times `odeproof solve taylor` beside heyoka's Taylor integrator, and prints a Markdown table.

    pip install --only-binary heyoka heyoka
    python benches/heyoka_comparison.py target/release/odeproof

Both run at the same precision, with that precision as their tolerance. Times are CPU times, the best
of several runs taken in turn. odeproof's is that of the whole process; heyoka's leaves out its compilation.
"""

import argparse
import importlib
import json
import resource
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

heyoka: Any = importlib.import_module("heyoka")


@dataclass(frozen=True)
class Problem:
    """A problem in heyoka's terms."""

    equations: list[tuple[Any, Any]]
    initial: list[Any]
    end: Any


@dataclass(frozen=True)
class Run:
    seconds: float
    steps: int
    y: list[str]


def lorenz(bits: int) -> Problem:
    x, y, z = heyoka.make_vars("x", "y", "z")
    one = heyoka.real(1, bits)
    beta = heyoka.expression(heyoka.real(8, bits) / heyoka.real(3, bits))
    equations = [(x, 10.0 * (y - x)), (y, x * (28.0 - z) - y), (z, x * y - beta * z)]
    return Problem(equations, [one, one, one], heyoka.real(10, bits))


def kepler(bits: int) -> Problem:
    numpy: Any = importlib.import_module("numpy")
    x, y, u, v = heyoka.make_vars("x", "y", "u", "v")
    inverse_cube = (x**2 + y**2) ** -1.5
    zero, half, one, three = (heyoka.real(value, bits) for value in ("0", "0.5", "1", "3"))
    equations = [(x, u), (y, v), (u, -x * inverse_cube), (v, -y * inverse_cube)]
    return Problem(equations, [half, zero, zero, numpy.sqrt(three)], heyoka.real(80, bits) * numpy.arctan(one))


def compile_heyoka(problem: Problem, bits: int) -> Callable[[], Run]:
    integrator = heyoka.taylor_adaptive(problem.equations, problem.initial, fp_type=heyoka.real, prec=bits)

    def run() -> Run:
        integrator.time = heyoka.real(0, bits)
        integrator.state[:] = problem.initial
        start = time.process_time()
        outcome, _, _, steps, *_ = integrator.propagate_until(problem.end)
        seconds = time.process_time() - start
        if outcome != heyoka.taylor_outcome.time_limit:
            raise RuntimeError(f"heyoka stopped early: {outcome}")
        return Run(seconds, steps, [str(value) for value in integrator.state])

    return run


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_odeproof(binary: str, name: str, bits: int) -> Run:
    command = [binary, "solve", "taylor", name, "--precision", str(bits), "--json"]
    start = children_seconds()
    result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return Run(children_seconds() - start, result["steps"], result["y"])


def digits_of_agreement(first: Run, second: Run, bits: int) -> int:
    """-log10 of the largest difference relative to the largest component, rounded down."""
    with localcontext() as context:
        context.prec = bits
        difference = max(abs(Decimal(a) - Decimal(b)) for a, b in zip(first.y, second.y, strict=True))
        size = max(abs(Decimal(value)) for value in second.y)
        return int(-max(difference / size, Decimal(2) ** -bits).log10())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", help="the path of a release build of odeproof")
    parser.add_argument("--bits", type=int, nargs="+", default=[256], help="precisions (default: 256)")
    parser.add_argument("--runs", type=int, default=5, help="runs of each program (default: 5)")
    arguments = parser.parse_args()

    print(f"| problem | bits | odeproof | heyoka {heyoka.__version__} | ratio | steps | digits of agreement |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for name, make in (("lorenz", lorenz), ("kepler", kepler)):
        for bits in arguments.bits:
            run_heyoka = compile_heyoka(make(bits), bits)
            pairs = [(run_odeproof(arguments.binary, name, bits), run_heyoka()) for _ in range(arguments.runs)]
            ours, theirs = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs, strict=True))
            print(
                f"| {name} | {bits} | {ours.seconds:.3f} s | {theirs.seconds:.3f} s "
                f"| {theirs.seconds / ours.seconds:.1f} | {ours.steps} and {theirs.steps} "
                f"| {digits_of_agreement(ours, theirs, bits)} |"
            )


if __name__ == "__main__":
    main()
