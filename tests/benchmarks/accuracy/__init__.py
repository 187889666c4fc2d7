"""The fits behind the shipped coefficients, and the accuracy page. Run `python tests/benchmarks/accuracy`."""
