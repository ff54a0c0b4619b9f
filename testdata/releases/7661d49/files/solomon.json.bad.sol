Route #1: 1 2 3 4 5 6
Cost 124.8
