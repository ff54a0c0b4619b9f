package vrpfile

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// threeStops has its depot in the middle, so that its order is not that of the nodes.
const threeStops = "id,name,type\n7,Bakery,\n8,Yard,depot\n9,Café,\n"

func withDistances(list, matrix string, opts Options) (*File, error) {
	var err error
	if opts.Distances, err = ReadMatrix(strings.NewReader(matrix)); err != nil {
		return nil, err
	}
	return Read(strings.NewReader(list), opts)
}

func matrixOf(t *testing.T, text, unit string) *Matrix {
	t.Helper()
	m, err := ReadMatrix(strings.NewReader(text))
	require.NoError(t, err)
	m.Unit = unit
	return m
}

func TestMatricesAsPeopleHaveThem(t *testing.T) {
	want := [][]float64{{0, 3, 4.5}, {1, 0, 2}, {6, 5, 0}}
	for how, matrix := range map[string]string{
		"no labels":          "0,1,2\n3,0,4.5\n5,6,0\n",
		"empty diagonal":     ",1,2\n3,,4.5\n5,6,\n",
		"dashed diagonal":    "-,1,2\n3,-,4.5\n5,6,-\n",
		"odd corner":         "n/a,1,2\n3,0,4.5\n5,6,0\n",
		"exponents":          "0e0,1e0,2E+00\n3e0,0.0e0,45e-1\n5e0,6e0,0\n",
		"spaces":             "0 1 2\n3  0 4.5\n5 6 0\n",
		"semicolons":         "Roads\n\n0;1;2;\n3;0;4,5;\n5;6;0;\n",
		"JSON":               "[[0,1,2],[3,0,4.5],[5,6,0]]",
		"names":              "from/to,Café,Bakery,Yard\nYard,4.5,3,0\nCafé,0,5,6\nBakery,2,0,1\n",
		"names, retyped":     ",CAFE\u0301,bakery, Yard\nyard,4.5,3,0\nCafé,0,5,6\nBakery,2,0,1\n",
		"ids":                ",9,7,8\n8,4.5,3,0\n9,0,5,6\n7,2,0,1\n",
		"ids, named corner":  "id,9,7,8\n8,4.5,3,0\n9,0,5,6\n7,2,0,1\n",
		"ids, zero corner":   "0,9,7,8\n8,4.5,3,0\n9,0,5,6\n7,2,0,1\n",
		"ids, no corner":     "9,7,8\n8,4.5,3,0\n9,0,5,6\n7,2,0,1\n",
		"ids, empty middle":  ",9,7,8\n9,,5,6\n7,2,,1\n8,4.5,3,\n",
		"names, no corner":   "Café\tBakery\tYard\nYard\t4.5\t3\t0\nCafé\t0\t5\t6\nBakery\t2\t0\t1\n",
		"header alone":       "Yard,Bakery,Café\n0,3,4.5\n1,0,2\n6,5,0\n",
		"ids above":          "8,7,9\n0,3,4.5\n1,0,2\n6,5,0\n",
		"first column alone": "Yard,0,3,4.5\nBakery,1,0,2\nCafé,6,5,0\n",
		"counted":            ",0,1,2\n0,0,1,2\n1,3,0,4.5\n2,5,6,0\n",
		"more places":        ",9,7,8,x\n8,4.5,3,0,?\n9,0,5,6,1\n7,2,0,1,1\nx,1,1,1,0\n",
	} {
		f, err := withDistances(threeStops, matrix, Options{})
		require.NoError(t, err, how)
		assert.Equal(t, want, f.Instance.Distances, how)
	}
}

func TestMatrixRefusals(t *testing.T) {
	read := func(matrix string) error {
		_, err := withDistances(threeStops, matrix, Options{})
		return err
	}
	assertRefusals(t, ",Café,Bakery,Yard\nYard,4,3,0\nCafé,0,5,6\nBakery,2,0,1\n", read, []refusal{
		{",5,", ",far,", 3, `row 2 ("Café"), column 2 ("Bakery"): "far" is not a number`},
		{",5,", ",,", 3, `column 2 ("Bakery"): "" is not a number`},
		{",5,", ",-5,", 3, "is negative"},
		{",5,6", ",5,6,7", 3, "row 2 has 4 entries"},
		{",5,6", ",5", 3, `column 3 ("Yard")`},
		{"\nBakery", "\nBaker", 0, `no row has the label "7" or "Bakery"; these labels are no stop's: "Baker"`},
		{",Bakery", ",Café", 0, "columns 1 and 2 both have the label"},
		{"Bakery,2,0,1\n", "", 0, "no row has the label"},
	})
	assertRefusals(t, "0,1,2\n3,0,4\n5,6,0\n", read, []refusal{
		{"0,1,2", "0,x,2", 1, `row 1, column 2: "x"`},
		{"3,0", "NaN,0", 2, "row 2, column 1"},
		{"5,6,0\n", "", 0, "2 rows and 3 columns, but there are 3 places"},
		{"2\n3,0,4\n5,6,0", "2,1\n3,0,4,1\n5,6,0,1\n1,1,1,0", 0, "add that with --depot"},
		{"0,1,2\n3,0,4\n5,6,0", "0;1;2\n3;0;4.500\n5;6;0", 2, "thousands or a fraction"},
	})
	require.ErrorContains(t, read("from,to,km\n7,8,1\n8,7,1\n7,9,2\n9,7,2\n8,9,1\n9,8,1\n"), "one leg on each row")
}

func TestMatrixBesideAnAddedDepot(t *testing.T) {
	const list = "name\na\nb\n"
	want := [][]float64{{0, 1, 2}, {3, 0, math.Inf(1)}, {5, 6, 0}}
	for _, matrix := range []string{"0,1,2\n3,0,inf\n5,6,0\n", ",a,b,hub\na,0,null,3\nb,6,0,5\nhub,1,2,0\n"} {
		f, err := withDistances(list, matrix, withDepots(Depot{ID: "hub"}))
		require.NoError(t, err)
		assert.Equal(t, want, f.Instance.Distances)
	}
	f, err := withDistances("id,name\n0,depot\n1,a\n2,a\n", ",depot,a\ndepot,,4\na,5,\n", Options{})
	require.NoError(t, err)
	assert.Equal(t, [][]float64{{0, 4, 4}, {5, 0, 0}, {5, 0, 0}}, f.Instance.Distances, "two orders for one address")
}

func TestMatrixUnitsAreStatedOrAskedFor(t *testing.T) {
	const clocked, plain, square = "id,window\ndepot,\na,08:00-09:00\n", "id,service\ndepot,\na,300\n", "0,1800\n1800,0\n"
	require.ErrorContains(t, readerWith(Options{Distances: matrixOf(t, square, "")})(clocked), "--distance-unit")
	require.ErrorContains(t, readerWith(Options{Durations: matrixOf(t, square, "")})(clocked), "--duration-unit")
	for _, title := range []string{"Monday's\n", "Driving at 40 km/h\n"} {
		require.ErrorContains(t, readerWith(Options{Durations: matrixOf(t, title+square, "")})(clocked), "is not stated")
	}
	require.ErrorContains(t, readerWith(Options{Durations: matrixOf(t, square, "s")})(plain), "--time-unit")
	require.ErrorContains(t, readerWith(Options{Durations: matrixOf(t, square, "km")})(clocked), "no unit of duration")
	require.ErrorContains(t, readerWith(Options{Durations: matrixOf(t, "Minutes\n"+square, "s")})(clocked), "are in minutes")

	inst := readWith(t, clocked, Options{Distances: matrixOf(t, square, "m"), Speed: 18}).Instance
	assert.InDelta(t, 1.8, inst.Distance(0, 1), 1e-12)
	assert.InDelta(t, 6, inst.Duration(0, 1), 1e-12)
	for _, m := range []*Matrix{matrixOf(t, square, "s"), matrixOf(t, "time (h),depot,a\ndepot,0,0.5\na,0.5,0\n", ""), matrixOf(t, "0,0:30:00\n0:30:00,0\n", "")} {
		assert.InDelta(t, 30, readWith(t, clocked, Options{Durations: m}).Instance.Duration(1, 0), 1e-12)
	}
	inst = readWith(t, plain, Options{Durations: matrixOf(t, square, "s"), List: ListOptions{TimeUnit: time.Second}}).Instance
	assert.InDelta(t, 6, inst.Duration(0, 1)/inst.Nodes[1].Service, 1e-12)
	f := readWith(t, plain, Options{Durations: matrixOf(t, square, "")})
	assert.InDelta(t, 1800, f.Instance.Duration(0, 1), 0)
	assert.Contains(t, notesOf(f), "used as they stand")
}

func TestOSRM(t *testing.T) {
	list, answer := sample(t, "lists/roads.csv"), sample(t, "lists/roads-osrm.json")
	m := matrixOf(t, edited(t, answer, "8100", "null"), "")
	inst := readWith(t, list, Options{Distances: m, Durations: m}).Instance
	assert.Equal(t, [][]float64{{0, 1.4, 8.3}, {1.5, 0, 7.2005}, {math.Inf(1), 7, 0}}, inst.Distances)
	assert.Equal(t, [][]float64{{0, 2.8, 16}, {3, 0, 14}, {15.5, 13.5, 0}}, inst.Durations)

	read := func(answer string) error {
		_, err := withDistances(list, answer, Options{})
		return err
	}
	assertRefusals(t, answer, read, []refusal{
		{`"Ok"`, `"TooBig", "message": "Too many table coordinates"`, 0, "Too many table coordinates"},
		{`"distances"`, `"other"`, 0, "annotations=distance,duration"},
		{"8300", "-7", 0, "row 2, column 3"},
		{",8300", "", 0, "row 2 has 2 entries"},
		{",[7000,8100,0]", "", 0, "2 rows and 3 columns"},
		{"13.3402,52.5267", "13.4219,52.4951", 0, `row and column 1 are for the place of "b"`},
		{`"sources":`, `"sources"`, 2, "invalid JSON"},
	})
	f, err := withDistances(list, edited(t, answer, "13.3402,52.5267", "52.5267,13.3402"), Options{})
	require.NoError(t, err)
	assert.Contains(t, notesOf(f), "longitude first")
}

func FuzzMatrix(f *testing.F) {
	for _, seed := range []string{"0,1,2\n3,0,4\n5,6,0", "km;9;7;8\n8;4,5;3\n9;;5;6\n7;2;;inf", "7 8 9\n0 1 2\n3 0 4\n5 6 0", sample(f, "lists/roads-osrm.json")} {
		f.Add(seed)
	}
	lists := []string{threeStops, "lat,lon\n52.5268,13.3402\n52.5386,13.3391\n52.4951,13.4219\n", "id\na\n"}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ReadMatrix(strings.NewReader(text))
		for i := 0; err == nil && i < len(lists); i++ {
			file, err := Read(strings.NewReader(lists[i]), Options{Distances: m, Durations: m})
			if err != nil {
				require.ErrorAs(t, err, new(*ParseError))
				continue
			}
			require.Len(t, file.Instance.Distances, len(file.Instance.Nodes))
		}
	})
}
