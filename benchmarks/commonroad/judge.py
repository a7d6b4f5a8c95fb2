"""CommonRoad's own verdict on a solution, part by part."""

# mypy: disable-error-code="import-not-found,import-untyped"

import multiprocessing
import os
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

from commonroad.common.file_reader import CommonRoadFileReader
from commonroad.common.solution import CommonRoadSolutionReader
from commonroad_dc.feasibility import solution_checker as checker

PARTS = ("start", "goal", "collision", "dynamics", "road")


def _check(scenario_file: Path, solution_file: Path, verdicts: Connection) -> None:
    """Sends, for each part in turn, what is wrong with it, or an empty string."""
    # The checker prints thousands of lines about its own bindings.
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    warnings.simplefilter("ignore")
    scenario, problems = CommonRoadFileReader(str(scenario_file)).open()
    solution = CommonRoadSolutionReader.open(str(solution_file))

    def feasible() -> bool:
        results = checker.solution_feasible(solution, scenario.dt, problems)
        return all(result[0] for result in results.values())

    passes: dict[str, Callable[[], bool]] = {
        "start": lambda: checker.starts_at_correct_state(solution, problems),
        "goal": lambda: checker.goal_reached(scenario, problems, solution),
        "collision": lambda: not checker.obstacle_collision(scenario, problems, solution),
        "dynamics": feasible,
        "road": lambda: not checker.boundary_collision(scenario, problems, solution),
    }
    for part in PARTS:
        try:
            verdicts.send("" if passes[part]() else part)
        except checker.SolutionCheckerException:
            verdicts.send(part)


def judge(scenario_file: Path, solution_file: Path, timeout: float) -> list[str]:
    """The parts that fail: none if the solution is accepted.

    The checker hangs or crashes on some maps, so it runs in a process of its own, with `timeout`
    seconds for each part. A solution that it could not judge is not accepted.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_check, args=(scenario_file, solution_file, sender))
    process.start()
    sender.close()
    failures: list[str] = []
    try:
        for part in PARTS:
            if not receiver.poll(timeout):
                return [*failures, f"{part}:checker-hung"]
            try:
                failure = receiver.recv()
            except EOFError:
                return [*failures, f"{part}:checker-crashed"]
            if failure:
                failures.append(failure)
        return failures
    finally:
        process.kill()
        process.join()
