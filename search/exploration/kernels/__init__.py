"""The compiled climb: moves among the wanted codes, and the distance of each code that they reach."""
