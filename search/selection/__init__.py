"""What a search keeps: the conditions and rankings, and the codes that a shard holds by them."""
