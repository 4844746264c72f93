"""Times one operation of FLINT on the polynomials that standard input gives as JSON."""

import json
import sys
import time
from collections.abc import Callable, Sized
from typing import cast

from flint import acb, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly


def prepare(job: str, f: fmpz_mpoly, g: fmpz_mpoly) -> Callable[[], Sized]:
    """The work to time. Its result is a polynomial, or a list of factors or roots."""
    if job == "division":
        f = f * g
    if job == "roots":
        terms = f.to_dict()
        dense = fmpz_poly([terms.get((e,), 0) for e in range(f.total_degree() + 1)])
        # The stub leaves out the multiplicities that come with the roots.
        roots = cast("Callable[[], list[tuple[acb, int]]]", dense.complex_roots)
        return lambda: [root for root, _ in roots() if root.imag == 0]
    jobs: dict[str, Callable[[], Sized]] = {
        "product": lambda: f * g,
        "division": lambda: f / g,
        "gcd": lambda: f.gcd(g),
        "factor": lambda: f.factor()[1],
        "resultant": lambda: f.resultant(g, "v0"),
    }
    return jobs[job]


def main() -> None:
    job, runs, short, variables, operands = json.load(sys.stdin)
    ring = fmpz_mpoly_ctx.get([f"v{i}" for i in range(variables)], "lex")
    polys = [ring.from_dict({tuple(e): fmpz(c) for e, c in p}) for p in operands]
    work = prepare(job, polys[0], polys[-1])
    print("@ready")
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds = time.perf_counter() - start
        print(f"@run seconds={seconds} parts={len(result)}")
        # Otherwise the next run would free it on the clock.
        del result
        if seconds >= short:
            break
    print("@done")


if __name__ == "__main__":
    main()
