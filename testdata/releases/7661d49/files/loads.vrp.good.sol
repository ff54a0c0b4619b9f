Route #1: 5 7 9 6 10 1 2 4
Route #2: 3 8
Cost 3051
