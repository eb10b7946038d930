"""The job that draws a Sobol' design."""

from neflow.jobs.made import Made
from neflow.jobs.steps import Step, Steps
from neflow.jobs.store import stored
from neflow.sensitivity.design import draw_design


def draw(step: Step, steps: Steps) -> Made:
    base_sample, dimensions, seed = map(int, step.subject.split("-"))
    return Made({steps.places.stored(step.key): stored(draw_design(base_sample, dimensions, seed))})
