"""The compiled steps of the CSS search. Importing a kernel loads numba, so callers import on first use.

A *half* is the binary matrix of a code's X generators, or of its Z generators. Its columns are packed as in
`packed_gf4`, with the symbols 0 and 1 alone. Its *codewords* are the errors of the other type that it does
not detect. An array of halves has one in each row:

    | free count | logical count | the n packed columns |

The counts are lower bounds on the half's share of a code's two multiplicities, at the weights of the goal's
two thresholds. A count is TOO_MANY if the half alone fails that threshold. An array of *pairs* has the shape
(count, 2, 2 + n): the X half, and then the Z half.
"""
