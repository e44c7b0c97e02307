"""The rules that drop matrices which cannot meet the goal. `prune` says when each applies."""
