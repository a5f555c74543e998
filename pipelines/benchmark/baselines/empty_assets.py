"""Materialise assets that do nothing, in one process, on Dagster's default in-memory instance. Argument: how many."""

import sys

import dagster as dg


def empty_asset(number: int) -> dg.AssetsDefinition:
    @dg.asset(name=f"empty_{number}")
    def nothing() -> None:
        return None

    return nothing


if __name__ == "__main__":
    quiet = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
    dg.materialize([empty_asset(number) for number in range(int(sys.argv[1]))], run_config=quiet)
