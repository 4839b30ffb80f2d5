"""The time until a quench to 700 K is complete, by overdamped and by ordinary dynamics."""

from collections.abc import Mapping

from timing import FORCES, STEP_PER_DAMP, Bench, Case, show

LM = f"700 700 {0.07 / STEP_PER_DAMP} {{seed}} scheme lm"
TRIPLETS = ((1, 3, 6), (1, 4, 5), (2, 3, 5), (2, 4, 6))


def molecular(timestep: float, fix: str) -> str:
    return f"timestep {timestep}\nvelocity all create 1400 {{seed}}\nfix 1 all {fix}"


def race(bench: Bench, cells: int, methods: Mapping[str, str], done: str, most_steps: int) -> None:
    """Each repeat is a seed. A run that does not finish counts with its limit."""
    finish = (
        f"\ncompute v all bcc/hcp/variant\nvariable all vector c_v\nvariable done equal {done}\n"
        f"fix stop all halt 200 v_done > 0 error continue\nrun {most_steps}\n"
    )
    for name, method in methods.items():
        logs = [
            bench.run(Case(bench.hot(cells) + FORCES + method.format(seed=seed) + finish))
            for seed in range(1, bench.repeats + 1)
        ]
        steps = [log.steps() for log in logs]
        show(name, [log.seconds() for log in logs], "s")
        show(name, steps, "steps", f"{steps.count(most_steps)} unfinished")


def at_zero_stress(bench: Bench) -> None:
    """Until one variant has 80% of 12^3 cells."""
    methods = {
        "fix npt, 4 fs": molecular(0.004, "npt temp 700 700 0.1 tri 0 0 1.0"),
        "npt/piola, lm": f"fix 1 all npt/piola {LM}",
        "npt/piola, heun": f"fix 1 all npt/piola 700 700 {0.02 / STEP_PER_DAMP} {{seed}}",
    }
    race(bench, 12, methods, "(max(v_all)>0.8)*(c_v[7]<0.1)", 12000)


def in_fixed_box(bench: Bench) -> None:
    """Until a triplet has 60% of 24^3 cells, and the other three variants under 2%."""
    methods = {
        "fix nvt, 5 fs": molecular(0.005, "nvt temp 700 700 0.1"),
        "langevin/overdamped, lm": f"fix 1 all langevin/overdamped {LM}",
    }
    shares = ["+".join(f"c_v[{k}]" for k in triplet) for triplet in TRIPLETS]
    done = "||".join(f"({share}>0.6&&{share}>0.98-c_v[7]-c_v[8])" for share in shares)
    race(bench, 24, methods, done, 20000)
