Route #1: 7 4
Route #2: 6 2
Route #3: 5 3
Cost 209.75020300794563
