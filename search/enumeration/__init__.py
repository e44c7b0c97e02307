"""The cut of a family into shards, the work of one shard, and what it will cost."""
