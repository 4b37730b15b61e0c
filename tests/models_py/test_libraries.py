import json
import subprocess
import sys

_IMPORT_STAGES = """
import json, sys
from concurrent.futures import ThreadPoolExecutor
from threadpoolctl import threadpool_info
from tunaprep.etl.refresh.stage import all_stages
from tunaprep.models_py import libraries

all_stages()
found = {"modules": list(sys.modules), "pools": len(threadpool_info())}
uses = {"distance": "cdist", "linalg": "eigh", "sparse_linalg": "eigsh", "elementwise": "find_minimum"}
with ThreadPoolExecutor(len(uses)) as threads:
    found["used"] = list(threads.map(lambda name: getattr(getattr(libraries, name), uses[name]).__name__, uses))
print(json.dumps(found | {"pools_after_use": len(threadpool_info())}))
"""


def test_the_stages_import_no_slow_library_until_threads_use_them():
    found = json.loads(subprocess.run([sys.executable, "-c", _IMPORT_STAGES], capture_output=True, check=True).stdout)
    of_scipy = {name.split(".")[1] for name in found["modules"] if name.startswith("scipy.")}
    assert {name for name in of_scipy if not name.startswith("_")} == {"sparse", "special", "version"}
    assert not {"statsmodels", "matplotlib"} & set(found["modules"])
    assert found["used"] == ["cdist", "eigh", "eigsh", "find_minimum"]
    # The refresh can hold to one thread only those copies of BLAS that are loaded when it starts.
    assert found["pools"] == found["pools_after_use"]
