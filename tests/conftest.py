"""No formula uses the threads of the linear algebra library, and idle ones slow the tests beside them."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
