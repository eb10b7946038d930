"""The analytic gradient against finite differences, on the year-dependent chough model."""

from pathlib import Path

import numpy as np
from harness import Measure, cpu_seconds, peak_megabytes
from recapture_truth import model_of, read
from scipy.optimize import approx_fprime, minimize

from neflow.config.settings import resolve
from neflow.recapture.likelihood import Likelihood, value_and_gradient
from neflow.recapture.selection import select
from neflow.recapture.settings import RecaptureSettings
from neflow.seeds import generator

STAND_IN = Path(__file__).parents[2] / "resources/chough/chough_histories_simulated.csv"
MODELS = {"phi": [1, "age", "age + period", "age * period"], "p": ["period", "year"]}


def chough_selection():
    settings = resolve({"recapture": MODELS | {"periods": [2004]}})
    histories, _ = read([STAND_IN], settings)
    select(histories, settings.of(RecaptureSettings), lambda *names: generator(1, *names))


def run(options):
    histories, _ = read([STAND_IN], resolve())
    model = model_of(histories, periods=(2004,), phi="age * period", p="year")
    theta, links = np.zeros(model.size), model.study.links

    def value(theta):
        return Likelihood(model, links, theta[None]).value[0]

    def both(theta):
        return value_and_gradient(theta, model, links)

    np.testing.assert_allclose(approx_fprime(theta, value), both(theta)[1], atol=1e-3)
    analytic = cpu_seconds(lambda: [both(theta) for _ in range(100)], 5) / 100
    numeric = cpu_seconds(lambda: [approx_fprime(theta, value) for _ in range(10)], 5) / 10
    yield Measure(f"analytic gradient of {model.size} coefficients", 1000 * analytic, "ms")
    yield Measure("gradient against forward differences", numeric / analytic, "times", at_least=10)

    settings = {"method": "BFGS", "options": {"gtol": 1e-3}}
    quick = cpu_seconds(lambda: minimize(both, theta, jac=True, **settings), 3)
    slow = cpu_seconds(lambda: minimize(value, theta, **settings), 3)
    yield Measure("one fit against a fit by forward differences", slow / quick, "times")
    yield Measure("8 chough models with goodness of fit", cpu_seconds(chough_selection), "s")
    peak = peak_megabytes("import bench_recapture; bench_recapture.chough_selection()")
    yield Measure("their peak memory", peak, "MB", at_most=1024)
