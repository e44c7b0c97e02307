"""What a search keeps: the conditions on a code, the rankings, and the best codes that a shard has met."""
