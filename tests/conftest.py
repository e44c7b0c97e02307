from postgres import postgres, postgres_server  # noqa: F401 (one server for all tests)
