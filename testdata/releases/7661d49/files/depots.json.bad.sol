Route #1: 2 4 6
Route #2:
Route #3: 3 5 7
Cost 312.8363726524945
