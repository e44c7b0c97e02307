"""From a TOML file or flags to families."""
