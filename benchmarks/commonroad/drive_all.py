"""Drives every CommonRoad scenario of a folder, and has CommonRoad's checker judge each drive.

Flags after `--` are passed on to `headway drive`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from report import HEADER, Result, row, totals

ROOT = Path(__file__).resolve().parents[2]


def parse_arguments(words: list[str]) -> argparse.Namespace:
    data = Path(os.environ.get("HEADWAY_DATA", ROOT.parent / "shared"))
    parser = argparse.ArgumentParser(prog="benchmarks/commonroad/run", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", help="drive only the scenarios whose names contain one of these")
    add("--folder", type=Path, default=data / "data" / "commonroad", help="default: %(default)s")
    add("--headway", type=Path, default=ROOT / "build" / "bin" / "headway", help="the program")
    add("--no-judge", action="store_true", help="skip CommonRoad's checker")
    add("--keep", type=Path, metavar="DIR", help="keep the solutions and summaries here")
    add("--plot", action="store_true", help="with --keep, keep a picture of each drive too")
    add("--timeout", type=float, default=120, help="seconds for each part of a check")
    add("--needs-judge", action="store_true", help=argparse.SUPPRESS)
    split = words.index("--") if "--" in words else len(words)
    arguments = parser.parse_intermixed_args(words[:split])
    arguments.flags = words[split + 1 :]
    if arguments.plot and not arguments.keep:
        parser.error("--plot needs --keep")
    return arguments


def first_problem(scenario: Path) -> ElementTree.Element | None:
    try:
        return ElementTree.parse(scenario).find("planningProblem")
    except ElementTree.ParseError:
        return None  # `headway drive` says where.


def drive(scenario: Path, folder: Path, arguments: argparse.Namespace) -> Result:
    result = Result(scenario.stem)
    solution = folder / f"{scenario.stem}.solution.xml"
    command = [arguments.headway, "drive", scenario, "--json", "--solution", solution]
    if arguments.plot:
        command += ["--plot", folder / f"{scenario.stem}.svg"]
    if (problem := first_problem(scenario)) is not None:
        goals = problem.findall("goalState")
        result.time_only = any([each.tag for each in goal] == ["time"] for goal in goals)
        if "--problem" not in arguments.flags:
            command += ["--problem", problem.get("id", "").strip()]

    done = subprocess.run(command + arguments.flags, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        result.error = f"exit status {done.returncode}: {done.stderr.strip()}"
        return result
    (folder / f"{scenario.stem}.json").write_text(done.stdout)
    result.summary = json.loads(done.stdout)
    if not arguments.no_judge:
        from judge import judge  # Only here, so that --no-judge needs nothing installed.

        result.failures = judge(scenario, solution, arguments.timeout)
    return result


def main() -> int:
    arguments = parse_arguments(sys.argv[1:])
    scenarios = [
        path
        for path in sorted(arguments.folder.glob("*.xml"))
        if any(name in path.stem for name in arguments.names or [""])
    ]
    if arguments.needs_judge:
        print("yes" if scenarios and not arguments.no_judge else "no")
        return 0
    if not arguments.folder.is_dir():
        print(f"Skipped: {arguments.folder} does not exist. Set HEADWAY_DATA, or give --folder.")
        return 0
    if not scenarios:
        sys.exit(f"No scenario in {arguments.folder} matches.")
    if not arguments.headway.is_file():
        sys.exit(f"{arguments.headway} does not exist. Run scripts/build.")

    results = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        print(HEADER, flush=True)
        for scenario in scenarios:
            results.append(drive(scenario, folder, arguments))
            print(row(results[-1]), flush=True)
    print(f"\n{totals(results)}")
    return 1 if any(result.error for result in results) else 0


if __name__ == "__main__":
    sys.exit(main())
