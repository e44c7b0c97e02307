from browsing import browser, tab, visit  # noqa: F401 (fixtures)
