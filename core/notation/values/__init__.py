"""The last step of reading a code, which detects the matrix's notation and evaluates its entries."""
