import os

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers
from products import synthetic_product
from support import CORPUS, SPECS, generate

# Seeded, so that a run can be repeated. `--hypothesis-profile deep` searches for longer.
_SEEDED = {"derandomize": True, "deadline": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=100, **_SEEDED)
settings.register_profile("deep", max_examples=3000, **_SEEDED)
settings.load_profile("quick")
# Hypothesis also draws literals from whichever modules are loaded, which varies with test order.
providers.is_local_module_file = lambda path: False


@pytest.fixture(scope="session", autouse=True)
def quick_subprocesses():
    """Many tests start Python again. This spares each such process work that it has no use for."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OPENBLAS_NUM_THREADS", "1")
        patch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
        yield


@pytest.fixture
def label(tmp_path):
    """The label of a synthetic product of 20 rows, which lies in a folder of its own."""
    return synthetic_product().write(tmp_path / "product")


@pytest.fixture
def table_file(label):
    return label.with_suffix(".TAB")


@pytest.fixture(scope="session")
def everything(tmp_path_factory):
    """The codec of a spec that uses every feature."""
    return generate((SPECS / "everything.yaml").read_text(), tmp_path_factory.mktemp("everything"))


@pytest.fixture
def attached(everything, tmp_path):
    """A product of three tables, two of which lie after the label in its file."""
    rows = np.arange(3)
    series = everything.Table(
        when=np.datetime64("2004-12-31T00:00:00.000001") + rows,
        day=["2004-01-01", None, "2004-01-03"],
        target=["IO", "", "=1+1"],
        remark=["a, b", "c", "d"],
        count=[1, None, 3],
        serial=[None, 2, 3],
        volts=[7.34, np.nan, -5],
        flux=[1.5, np.nan, -1e-5],
        gain=[1.25, 1.23456, 0],
        spectrum=np.ones((3, 3)),
        new=rows,
    )
    product = everything.Product.create(
        series,
        pairs_table=everything.PairsTable(x=[[1, 3]], y=[[2, 4]]),
        housekeeping=everything.Housekeeping(code=["OK"], level=[1.5]),
        orbit_number=42,
        site="ABC",
    )
    return product.write(tmp_path / "attached")


@pytest.fixture(scope="session")
def corpus():
    if not CORPUS.is_dir():
        absent = pytest.fail if os.environ.get("CI") else pytest.skip
        absent(f"there is no corpus at {CORPUS}; name its folder in PDSGEN_CORPUS")
    return CORPUS
