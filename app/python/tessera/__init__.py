"""Run Cell-DEVS models, with NumPy arrays in and out.

    run = tessera.load("fire.ma").run(until="1h", seed=1, parameters={"wind": 12})
    run.values(port="out")

Undefined cells are NaN, and a tuple gives its first element. A time is text such as "90s", a number of seconds, or a
timedelta.
"""
from . import _core
from .model import Model, Parameter, load, loads
from .problems import Error, ModelWarning
from .results import Deviation, Edges, Effort, Measures, Series, Space
from .run import Run, open
from .studies import Findings, study
from .sweep import Sweep
from .times import Time

__version__ = _core.version
__all__ = ["Deviation", "Edges", "Effort", "Error", "Findings", "Measures", "Model", "ModelWarning", "Parameter", "Run",
           "Series", "Space", "Sweep", "Time", "load", "loads", "open", "study"]
