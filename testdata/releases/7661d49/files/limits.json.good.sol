Route #1 (type 1): 4
Route #2 (type 0): 5
Route #3 (type 0): 3
Route #4 (type 0): 1 2
Cost 132.5
