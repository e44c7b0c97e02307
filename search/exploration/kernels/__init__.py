"""The compiled hill climbing: random moves between codes, and the distances of each code that is reached."""
