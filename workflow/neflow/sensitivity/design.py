"""The Sobol' design, from SALib. It is drawn once and shared, because SALib is slow to import."""

from neflow.arrays import Array


def draw_design(base_sample: int, dimensions: int, seed: int) -> Array:
    """The matrices A and B of a scrambled Sobol' sequence: (2, base_sample, dimensions)."""
    from SALib.sample import sobol

    names = [f"x{i}" for i in range(dimensions)]
    # With two groups SALib returns A, two mixed rows and B for each point.
    groups = ["first"] + ["rest"] * (dimensions - 1)
    problem = {
        "num_vars": dimensions,
        "names": names,
        "groups": groups,
        "bounds": [[0, 1]] * dimensions,
    }
    rows = sobol.sample(problem, base_sample, calc_second_order=False, seed=seed + 1)
    points = rows.reshape(base_sample, 4, dimensions)[:, [0, -1]].transpose(1, 0, 2)
    return points.clip(1e-10, 1 - 1e-10)
