"""The rates that another analysis hands to the projection matrix."""

from dataclasses import dataclass

from neflow.demography.rates import RateDraws
from neflow.results import Result


@dataclass
class RatesResult(Result):
    """`rates` has a draw for each bootstrap replicate. It is None without fecundities."""

    rates: RateDraws | None = None
