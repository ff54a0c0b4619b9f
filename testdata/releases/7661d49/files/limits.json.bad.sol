Route #1 (type 0): 2 4
Route #2 (type 1): 1 3 5
Cost 95.5
