Route #1: 3 6 9
Route #2: 4 7 10
Route #3:
Route #4: 2 5 8 11
Cost 210.29553511315265
