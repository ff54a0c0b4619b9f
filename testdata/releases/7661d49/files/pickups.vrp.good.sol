Route #1: 8 3 7 9
Route #2: 6 10 5
Route #3: 2 1
Route #4: 4
Cost 4611.496073039361
