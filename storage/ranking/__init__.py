"""Which stored code is the best, and what the finished runs prove about it."""
