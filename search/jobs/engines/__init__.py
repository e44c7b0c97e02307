"""Where shards run: in this process, or on Ray. protocol.py says what an engine must do."""
