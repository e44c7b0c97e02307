"""Reading the families of codes to search from a TOML config or from flags."""
