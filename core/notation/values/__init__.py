"""The notations themselves: telling which one a matrix is in, and the values of its entries."""
