"""The parts that run in the browser, each with the Python that mounts it."""
