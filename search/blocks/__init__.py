"""The search for block codes: quasi-cyclic codes and their near relatives, over all K and c of a length."""
