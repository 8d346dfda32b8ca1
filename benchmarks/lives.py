"""Profiles of many lives, with annuities and mortality risk and with neither."""

from measure import LIFESWEEP, Row, command

CASES = {"no annuity": ["annuity.kind=none", "mortality=static"], "participating": []}


def profiles(folder, count):
    """Each case's whole command, the solve included."""
    sweep = folder / "lives.yaml"
    sweep.write_text("settings: {model: vilda, outputs: [profiles], cluster: inline}\n")
    run = [*LIFESWEEP, "run", sweep, f"simulation.lives={count}"]
    return {
        name: command(*run, *overrides, "--out", folder / f"{name}-{count}")
        for name, overrides in CASES.items()
    }


def rows(folder):
    profiles(folder, 100)  # compiles
    plain, full = profiles(folder, 1_000_000).values()
    times = f"{full.seconds:.1f} s against {plain.seconds:.1f} s, in {full.peak_bytes / 1e6:.0f} MB"
    work = "Profiles of a million lives, with annuities and mortality risk against neither"
    yield Row(work, full.seconds / plain.seconds, "{:.2f} x", 2, 1.5, times, full.peak_bytes < 1e9)
