"""Would the tests notice a fault? Plants a random sample of faults, one at a time.

It rewrites the source, so it runs only in a copy, and needs two tools that levysym does not:

    mkdir /tmp/copy && git archive HEAD | tar -x -C /tmp/copy
    .venv/bin/pip install --no-deps --target /tmp/tools coverage cosmic-ray parso
    export PYTHON=$PWD/.venv/bin/python PYTHONPATH=/tmp/copy:/tmp/tools OPENBLAS_NUM_THREADS=1
    cd /tmp/copy
    $PYTHON -m benchmarks.mutation map    # which tests run which lines
    $PYTHON -m benchmarks.mutation core 150 --seed 2 --seconds 8
    $PYTHON -m benchmarks.mutation rest 60 --seed 2 --seconds 8

A fault is caught if a test fails or hangs. Whether a survivor changes a result is for the reader
to judge. "survived the quickest" means that `--seconds` left some of its tests out; `--only` runs
it again by its number. A run that is killed leaves its fault in the copy, so make a new one.
"""

import argparse
import gc
import importlib.util
import json
import math
import os
import random
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Generator, Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

import pytest

CORE = (
    *("inference/" + name for name in ("model", "calibration", "statistics", "engine", "laws")),
    *("inference/" + name for name in ("rivals", "_power", "_fitting")),
    *("inference/sample/_windows", "inference/sample/_rounding"),
    *("inference/results/_against_the_fit", "inference/results/_departures", "integrals"),
)
REST = ("inference/results", "inference/sample", "report", "cli", "notation", "verify/checker")

# Cosmic Ray's operators, less those that only raise a TypeError, such as a shift of floats.
ARITHMETIC = "Add_Sub Sub_Add Mul_Div Div_Mul FloorDiv_Mul Mod_Div Pow_Mul"
ARITHMETIC += " BitOr_BitAnd BitAnd_BitOr"
ORDER = "Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is"
ORDER += " Lt_LtE LtE_Lt Gt_GtE GtE_Gt Lt_GtE LtE_Gt Gt_LtE GtE_Lt"
OPERATORS = (
    *("ReplaceBinaryOperator_" + swap for swap in ARITHMETIC.split()),
    *("ReplaceComparisonOperator_" + swap for swap in ORDER.split()),
    *("ReplaceUnaryOperator_Delete_" + sign for sign in ("USub", "Not", "Invert")),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceBreakWithContinue", "ReplaceContinueWithBreak", "AddNot", "NumberReplacer"),
)
LIBRARIES = "scipy.stats sympy pandas matplotlib.pyplot statsmodels.api hypothesis.strategies"
MAP = Path("tests-by-line.json")
MOST_BYTES = 6 * 2**30


class Mutant(NamedTuple):
    path: str
    line: int
    column: int
    operator: str
    variant: int


def files(part: str) -> list[str]:
    def under(prefixes: tuple[str, ...]) -> set[str]:
        starts = tuple("levysym/" + prefix for prefix in prefixes)
        paths = map(str, Path("levysym").rglob("*.py"))
        return {path for path in paths if path.startswith(starts)}

    return sorted(under(CORE) if part == "core" else under(REST) - under(CORE))


def sites(path: str) -> Iterator[tuple[Mutant, Any, Any]]:
    """Every mutant of a file, with its node and its operator. Annotations are left alone."""
    provider = importlib.import_module("cosmic_ray.operators.provider").OperatorProvider()
    operators = {name: provider[name]() for name in OPERATORS}
    nodes = [importlib.import_module("parso").parse(Path(path).read_text())]
    while nodes:
        node = nodes.pop()
        if node.type == "tfpdef" or (node.get_previous_sibling() == "->"):
            continue
        if node.type == "annassign":
            nodes += node.children[2:]
            continue
        nodes += getattr(node, "children", [])
        for name, operator in operators.items():
            for variant, ((line, column), _) in enumerate(operator.mutation_positions(node)):
                yield Mutant(path, line, column, name, variant), node, operator


def mutate(mutant: Mutant) -> tuple[str, range]:
    """The file with the fault in it, and the lines of the statement that holds the fault."""
    node, operator = next(site[1:] for site in sites(mutant.path) if site[0] == mutant)
    statement = node.search_ancestor("simple_stmt", "funcdef", "if_stmt", "while_stmt") or node
    lines = range(statement.start_pos[0], statement.end_pos[0] + 1)
    root, siblings = node.get_root_node(), node.parent.children
    place = next(i for i, sibling in enumerate(siblings) if sibling is node)
    siblings[place] = operator.mutate(node, mutant.variant)
    return root.get_code(), lines


class Mapper:
    """A pytest plugin that notes the lines and the processor time of each test that passes."""

    def __init__(self) -> None:
        self.coverage = importlib.import_module("coverage").Coverage(
            data_file=None, include=files("core") + files("rest")
        )
        self.seconds: dict[str, float] = {}
        self.failed: set[str] = set()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, bool, bool]:
        self.coverage.switch_context(item.nodeid)
        start = time.process_time()
        result = yield
        self.seconds[item.nodeid] = time.process_time() - start
        return result

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.failed.add(report.nodeid)


def write_map(targets: list[str]) -> None:
    mapper = Mapper()
    mapper.coverage.start()
    pytest.main(["-q", *targets], plugins=[mapper])
    mapper.coverage.stop()
    tests = json.loads(MAP.read_text()) if MAP.exists() else {}
    tests |= {test: {"seconds": seconds, "lines": {}} for test, seconds in mapper.seconds.items()}
    data = mapper.coverage.get_data()
    for path in data.measured_files():
        for line, contexts in data.contexts_by_lineno(path).items():
            for test in filter(None, contexts):
                tests[test]["lines"].setdefault(os.path.relpath(path), []).append(line)
    MAP.write_text(json.dumps({test: tests[test] for test in tests if test not in mapper.failed}))


def tests_of(path: str, lines: range, tests: dict[str, Any]) -> list[str]:
    """Those that run the lines, quickest first, and then the others that use the file.

    A line that runs on import, or whose result is cached, is mapped to one test at most.
    """

    def rank(test: str) -> tuple[bool, float]:
        return set(lines).isdisjoint(tests[test]["lines"].get(path, ())), tests[test]["seconds"]

    return sorted([test for test in tests if path in tests[test]["lines"]] or tests, key=rank)


class Trial:
    """A pytest plugin that runs some tests in order, and ends the process at the first failure."""

    def __init__(self, tests: list[str], seconds: dict[str, float], verdict: Path) -> None:
        self.tests, self.seconds, self.verdict = tests, seconds, verdict

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.tests if test in by_name]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.verdict.write_text(nodeid)
        signal.setitimer(signal.ITIMER_PROF, 15 + 4 * self.seconds[nodeid])
        signal.alarm(600)

    def pytest_exception_interact(self) -> None:
        os._exit(1)


def first_to_fail(tests: list[str], seconds: dict[str, float]) -> str | None:
    """In a fork, which has the libraries imported and levysym not yet."""
    with tempfile.TemporaryDirectory() as folder:
        (verdict := Path(folder, "verdict")).write_text("import")
        if not (child := os.fork()):
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
            signal.setitimer(signal.ITIMER_PROF, 60)
            paths = dict.fromkeys(test.partition("::")[0] for test in tests)
            options = ["--tb=no", f"--basetemp={folder}/tests", "--disable-plugin-autoload"]
            os._exit(pytest.main([*options, *paths], plugins=[Trial(tests, seconds, verdict)]))
        return verdict.read_text() if os.waitpid(child, 0)[1] else None


def write(path: str, source: str) -> None:
    Path(path).write_text(source)
    # A change of one character within a second would otherwise pass for no change.
    Path(importlib.util.cache_from_source(path)).unlink(missing_ok=True)


def measure(mutants: dict[int, Mutant], most_seconds: float) -> None:
    tests = json.loads(MAP.read_text())
    seconds = {test: tests[test]["seconds"] for test in tests}
    for library in LIBRARIES.split():
        importlib.import_module(library)
    gc.freeze()
    caught = 0
    for number, mutant in mutants.items():
        original, (source, lines) = Path(mutant.path).read_text(), mutate(mutant)
        covering = tests_of(mutant.path, lines, tests)
        totals = accumulate(seconds[test] for test in covering)
        chosen = covering[: max(1, sum(total <= most_seconds for total in totals))]
        try:
            write(mutant.path, source)
            failure = first_to_fail(chosen, seconds)
        finally:
            write(mutant.path, original)
        caught += bool(failure)
        survived = "survived" if chosen == covering else "survived the quickest"
        print(
            number, f"{mutant.path}:{mutant.line}", f"caught by {failure}" if failure else survived
        )
        for sign, text in () if failure else [("-", original), ("+", source)]:
            print("   ", sign, text.splitlines()[mutant.line - 1].strip())
        sys.stdout.flush()
    print(f"{caught} of {len(mutants)} caught")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("map").add_argument("tests", nargs="*", help="map these again")
    for part in ("core", "rest"):
        command = commands.add_parser(part)
        command.add_argument("count", type=int)
        command.add_argument("--seed", type=int, default=1)
        command.add_argument("--seconds", type=float, default=math.inf, help="of tests for each")
        command.add_argument("--only", type=int, nargs="+", help="these numbers of the sample")
    options = parser.parse_args()
    imported = getattr(importlib.util.find_spec("levysym"), "origin", None)
    if Path(".git").exists() or imported != os.path.abspath("levysym/__init__.py"):
        parser.error("run it in a copy of the repository, with that copy first on PYTHONPATH")
    if options.command == "map":
        return write_map(options.tests)
    population = sorted(site[0] for path in files(options.command) for site in sites(path))
    sample = random.Random(options.seed).sample(population, options.count)
    print(f"{options.count} of {len(population):,} mutants")
    measure({i: sample[i] for i in options.only or range(options.count)}, options.seconds)


if __name__ == "__main__":
    main()
