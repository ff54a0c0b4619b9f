Route #1: 4 5 6 7
Route #2: 10 11
Route #3: 9 8
Route #4: 2 3
Cost 204.14297218845712
