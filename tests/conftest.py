from postgres import postgres  # noqa: F401 (one server for all tests)
