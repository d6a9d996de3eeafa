"""Two settings of CPython that make the tests quicker. Neither changes what they do."""

import gc

gc.set_threshold(50_000)  # With Django and SciPy loaded, each full collection is slow.


def pytest_runtest_protocol(item, nextitem):
    return item.config.pluginmanager.get_plugin("runner").pytest_runtest_protocol(item, nextitem)


# CPython keeps frames in 16 KB chunks, and asks the kernel for one whenever a call crosses into it.
# Under pytest and Django, that is a tenth of a test's time. This one large frame gets a chunk of
# 1 MB and fills half of it, which leaves room for every call below it.
pytest_runtest_protocol.__code__ = pytest_runtest_protocol.__code__.replace(co_stacksize=2**16)
