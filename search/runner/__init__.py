"""What the driver does: hand shards to an engine, and commit their results to the catalog."""
