"""Which loops carried a rare shrub in each of four years, and in a random run of them?

Writes years_compared.png in the current folder.
"""

import lifecycle_graph as lcg

heather = lcg.example("hudsonia")
years = {matrix.name: lcg.Model(matrix.rates, heather.stages) for matrix in heather.matrices}
comparison = lcg.compare({**years, "at random": heather})
print(comparison)
comparison.plot("years_compared.png", top=7)
