"""What a worker does: go through one shard of a family, and keep its best codes."""
