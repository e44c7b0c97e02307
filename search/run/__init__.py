"""One run of a family: its cut into shards, the work of a shard, its cost, and the job that drives it."""
