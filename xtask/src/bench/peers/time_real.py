"""Times QEPCAD, z3 or cvc5 on the input that standard input gives as JSON."""

import ctypes
import importlib
import json
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable

PR_SET_PDEATHSIG = 1
# The cells of QEPCAD's heap, of four bytes each, and its list of primes. Both are set up before the clock starts.
QEPCAD = ["qepcad", "-noecho", "+N200000000", "+L100000"]


def end_with_parent() -> None:
    """This script is killed at the time limit, and QEPCAD must not run on."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def qepcad(text: str) -> tuple[float, str]:
    """The time from its first prompt until its formula is printed, and the number of atoms in that."""
    with subprocess.Popen(
        QEPCAD,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=end_with_parent,  # noqa: PLW1509 (there is no other thread)
    ) as child:
        assert child.stdin and child.stdout
        next(line for line in child.stdout if "informal description" in line)
        print("@ready")
        start = time.perf_counter()
        child.stdin.write(text)
        child.stdin.close()
        formula = None
        for line in child.stdout:
            if "The End" in line and formula is not None:
                atoms = len(re.findall(r"[<>/]=|[<>=]", formula))
                return time.perf_counter() - start, f"parts={atoms}"
            if formula is not None:
                formula += line
            elif "equivalent quantifier-free formula" in line:
                formula = ""
    sys.exit("error: QEPCAD gave no formula")


def decision(run: Callable[[], str]) -> tuple[float, str]:
    print("@ready")
    start = time.perf_counter()
    replies = run().split()
    seconds = time.perf_counter() - start
    if "sat" not in replies and "unsat" not in replies:
        sys.exit("error: the script was not decided")
    return seconds, f"sat={int('sat' in replies)}"


def z3(text: str) -> tuple[float, str]:
    library = importlib.import_module("z3")
    context = library.Context()
    return decision(lambda: str(library.Z3_eval_smtlib2_string(context.ref(), text)))


def cvc5(text: str) -> tuple[float, str]:
    library = importlib.import_module("cvc5")
    terms = library.TermManager()
    solver, symbols = library.Solver(terms), library.SymbolManager(terms)
    parser = library.InputParser(solver, symbols)

    def run() -> str:
        parser.setStringInput(library.InputLanguage.SMT_LIB_2_6, text, "input")
        replies = []
        while not (command := parser.nextCommand()).isNull():
            replies.append(command.invoke(solver, symbols))
        return " ".join(replies)

    return decision(run)


def main() -> None:
    runs, short, peer, text = json.loads(sys.stdin.read())
    solve = {"QEPCAD": qepcad, "z3": z3, "cvc5": cvc5}[peer]
    for _ in range(runs):
        seconds, figures = solve(text)
        print(f"@run seconds={seconds} {figures}")
        if seconds >= short:
            break
    print("@done")


if __name__ == "__main__":
    main()
