"""Time some heavy jobs beside SciPy or R, or those whose names hold any of the words given."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import npcourse as npc
from benchmarks.scipy_pairs import mean_difference
from benchmarks.timing import best_time, duration, print_header, print_row, times_as_fast

RESAMPLES = 99_999
BATCH_SECONDS = 0.05
# Five standard errors of the difference between two doubled Monte Carlo tails, at their worst.
MONTE_CARLO_GAP = 5 * np.sqrt(2 / RESAMPLES)


class Job(NamedTuple):
    name: str
    ours: Callable[[], float]
    peer_name: str
    peer: Callable[[], tuple[float, float] | None]
    """Gives the peer's time and answer, or None if it is not installed."""
    target: float
    allowed_gap: float = 0.0


def pvalue(test: Callable[..., Any], *data: Any, **options: Any) -> Callable[[], float]:
    return lambda: float(test(*data, **options).pvalue)


def scipy(test: Callable[..., Any], *data: Any, **options: Any) -> Callable[[], Any]:
    return partial(best_time, pvalue(test, *data, **options))


def in_r(setup: str, answer: str, values: Any) -> tuple[float, float] | None:
    """Time some code inside R, so that starting R is not counted. The data are in ``value``."""
    if not shutil.which("Rscript"):
        return None
    script = f"""
        value <- scan("stdin", quiet = TRUE); set.seed(1)
        {setup}
        time <- function(k) sum(system.time(for (i in 1:k) p <<- {answer})[1:2]) / k
        # R's clock counts whole milliseconds, so a quick job is timed in batches.
        k <- 1
        while ((times <- time(k)) * k < {BATCH_SECONDS}) k <- 2 * k
        while (sum(times) * k < 2) times <- c(times, time(k))
        cat(min(times), format(as.numeric(p), digits = 15))
    """
    given = " ".join(map(str, values))
    run = subprocess.run(["Rscript", "-e", script], input=given, capture_output=True, text=True)
    if run.returncode == 9:
        return None
    run.check_returncode()
    seconds, found = map(float, run.stdout.split())
    return seconds, found


def as_in_r(job: Callable[[], float]) -> tuple[float, float]:
    """Time our side in such batches too, since the best single call would beat any batch."""
    repeats = max(1, round(BATCH_SECONDS / best_time(job, patience=0.5)[0]))
    seconds, answers = best_time(lambda: [job() for _ in range(repeats)])
    return seconds / repeats, answers[0]


def coin(test: str, x: Any, y: Any, distribution: str) -> tuple[float, float] | None:
    setup = f"""
        if (!requireNamespace("coin", quietly = TRUE)) quit(status = 9)
        suppressMessages(library(coin)); group <- factor(rep(1:2, c({len(x)}, {len(y)})))
    """
    return in_r(setup, f"pvalue({test}(value ~ group, distribution = {distribution}))", [*x, *y])


def fisher_jobs(rng: np.random.Generator) -> Iterator[Job]:
    """SciPy has no exact test for a table larger than 2 × 2."""
    for rows, columns, n in [(3, 3, 30), (2, 5, 1000), (3, 3, 1000), (4, 4, 60), (3, 5, 100)]:
        counts = rng.multinomial(n, [1 / (rows * columns)] * (rows * columns))
        # A larger workspace slows R down, so it gets one only where it fails without.
        setup = f"""
            table <- matrix(value, {rows}, byrow = TRUE)
            room <- if (inherits(try(fisher.test(table), silent = TRUE), "try-error")) 2e7 else 2e5
        """
        yield Job(
            f"Fisher, {rows} × {columns} with n = {n:,}",
            pvalue(npc.fisher_test, counts.reshape(rows, columns), method="exact"),
            "R",
            partial(in_r, setup, "fisher.test(table, workspace = room)$p.value", counts),
            1,
            1e-6,
        )


def power_by_loop() -> float:
    samples = stats.norm.rvs(0.2, size=(2000, 200), random_state=2)
    return float(np.mean([stats.wilcoxon(sample).pvalue <= 0.05 for sample in samples]))


def jobs() -> Iterator[Job]:
    rng = np.random.default_rng(1)
    x, y = rng.normal([[5], [6]], 2, (2, 10)).round(1)
    yield Job(
        "exact difference in means, 10 + 10",
        pvalue(npc.permutation_test, x, y, method="exact"),
        "SciPy",
        scipy(stats.permutation_test, (x, y), mean_difference, n_resamples=np.inf),
        300,
    )
    x, y = rng.normal([[0], [0.3]], 1, (2, 50))
    simulated = {"n_resamples": RESAMPLES, "rng": 1}
    ours = pvalue(npc.permutation_test, x, y, method="monte-carlo", **simulated)
    name, peer = (
        "99,999 shuffles, 50 + 50",
        scipy(stats.permutation_test, (x, y), mean_difference, **simulated),
    )
    yield Job(name, ours, "SciPy", peer, 8, MONTE_CARLO_GAP)
    peer = partial(coin, "oneway_test", x, y, f"approximate(nresample = {RESAMPLES})")
    yield Job(name, ours, "coin", peer, 2, MONTE_CARLO_GAP)
    d = rng.normal(0.15, 1, 100)
    yield Job(
        "99,999 sign flips, 100 pairs",
        pvalue(npc.sign_flip_test, d, method="monte-carlo", **simulated),
        "SciPy",
        scipy(stats.permutation_test, (d,), np.mean, permutation_type="samples", **simulated),
        50,
        MONTE_CARLO_GAP,
    )
    x, y = rng.integers(20, size=(2, 200))
    yield Job(
        "exact rank-sum, 200 + 200 on 20 levels",
        pvalue(npc.rank_sum_test, x, y, method="exact", two_sided="absolute"),
        "coin",
        partial(coin, "wilcox_test", x, y, '"exact"'),
        5,
    )
    for size, name, method, target in [
        (200, "exact rank-sum, 200 + 200 untied", "exact", 10),
        (10**6, "rank-sum, a million + a million", "asymptotic", 2),
    ]:
        x, y = rng.normal(size=(2, size))
        peer = scipy(stats.mannwhitneyu, x, y, method=method)
        if method == "exact":  # SciPy keeps its table, so a second run would only look it up
            peer = partial(peer, patience=0)
        yield Job(name, pvalue(npc.rank_sum_test, x, y, method=method), "SciPy", peer, target)
    design = {"n": 200, "shift": 0.2, "n_simulations": 2000, "rng": 1}
    yield Job(
        "signed-rank power, 2,000 samples of 200",
        lambda: npc.simulate_power("signed-rank", stats.norm(), **design).power,
        "SciPy",
        partial(best_time, power_by_loop),
        10,
        5 * np.sqrt(2 * 0.8 * 0.2 / 2000),
    )
    for name, size, test, theirs in [
        ("exact two-sample KS, 200 + 200", 200, npc.ks_two_sample_test, stats.ks_2samp),
        ("exact Kendall, 150 pairs", 150, npc.kendall_test, stats.kendalltau),
    ]:
        x, y = rng.normal(size=(2, size))
        peer = scipy(theirs, x, y, method="exact")
        yield Job(name, pvalue(test, x, y, method="exact"), "SciPy", peer, 1)
    yield from fisher_jobs(rng)


def import_time(code: str) -> float:
    """Time some code in a new interpreter, leaving out the interpreter's own start."""
    timed = f"from time import process_time as now; start = now(); {code}; print(now() - start)"
    return min(float(subprocess.check_output([sys.executable, "-c", timed])) for _ in range(5))


def report(name: str, ours: float, peer_name: str, peer: float, target: float | None) -> None:
    verdict = "" if target is None else f"{target:g}×" + " (missed)" * (peer / ours < target)
    ratio = times_as_fast(peer / ours)
    print_row([name, duration(ours), f"{peer_name} {duration(peer)}", ratio, verdict])


def main(words: Sequence[str] = ()) -> None:
    print_header("Heavy jobs, beside SciPy and R", "Job", "npcourse", "Peer", "Ratio", "Target")
    for job in jobs():
        if words and not any(word in job.name for word in words):
            continue
        if (peer := job.peer()) is None:
            print_row([job.name, "", f"{job.peer_name} is not installed", "skipped", ""])
            continue
        seconds, answer = (best_time if job.peer_name == "SciPy" else as_in_r)(job.ours)
        if abs(answer - peer[1]) > job.allowed_gap + 1e-8 * peer[1]:
            sys.exit(f"{job.name}: npcourse gives {answer} but {job.peer_name} gives {peer[1]}")
        report(job.name, seconds, job.peer_name, peer[0], job.target)
    if words:
        return
    theirs = import_time("import scipy.stats")
    report("`import npcourse`", import_time("import npcourse"), "`scipy.stats`", theirs, 4)
    first_test = import_time("import npcourse; npcourse.rank_sum_test([1, 2], [3, 4])")
    report("the same, and a first test", first_test, "`scipy.stats`", theirs, None)


if __name__ == "__main__":
    main(sys.argv[1:])
