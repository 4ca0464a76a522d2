import gc

import pytest

# As the command line does. With NLTK and pytest loaded, each full collection is slow.
gc.set_threshold(100_000, 50, 50)


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    """The server keeps the codes' pages in the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield
