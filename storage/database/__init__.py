"""SQLite and Postgres: connections, transactions, errors and upgrades of the schema."""
