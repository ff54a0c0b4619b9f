package vrpfile

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func readWith(tb testing.TB, text string, opts Options) *File {
	tb.Helper()
	f, err := Read(strings.NewReader(text), opts)
	require.NoError(tb, err, text)
	return f
}

func readerWith(opts Options) func(string) error {
	return func(text string) error {
		_, err := Read(strings.NewReader(text), opts)
		return err
	}
}

func notesOf(f *File) string { return strings.Join(f.Notes, "\n") }

func between(earliest, latest float64) *vrp.Window {
	return &vrp.Window{Earliest: earliest, Latest: latest}
}

func carrying(first float64, others ...float64) Options {
	v := vrp.VehicleType{Capacity: first}
	if others != nil {
		v.Equipment = &vrp.Equipment{Capacities: others}
	}
	return Options{Fleet: []vrp.VehicleType{v}}
}

func withDepots(depots ...Depot) Options { return Options{List: ListOptions{Depots: depots}} }

func TestDepotFromOutsideTheList(t *testing.T) {
	text := sample(t, "lists/no-depot.csv")
	require.ErrorContains(t, readInstance(text), "--depot LAT,LON")
	assert.Contains(t, notesOf(mustRead(t, "x,y\n0,0\n1,1\n")), "--depot X,Y")

	inst := readWith(t, text, withDepots(Depot{At: &[2]float64{48, 11}})).Instance
	assert.Equal(t, []vrp.Node{{ID: "depot", X: 11, Y: 48}, {ID: "A", X: 11.5, Y: 48.1, Delivery: 1}, {ID: "B", X: 11.5, Y: 48.2, Delivery: 2}}, inst.Nodes)
	assert.Contains(t, notesOf(readWith(t, text, withDepots(Depot{At: &[2]float64{11, 48}}))), "latitude first")

	inst = readWith(t, "id,x,y\na,0,0\nb,1,1\n", withDepots(Depot{ID: "b"}, Depot{ID: "north", At: &[2]float64{2, 3}})).Instance
	assert.Equal(t, []vrp.Node{{ID: "north", X: 2, Y: 3}, {ID: "b", X: 1, Y: 1}, {ID: "a"}}, inst.Nodes)
	assert.Equal(t, 2, inst.Depots)

	require.ErrorContains(t, readerWith(withDepots(Depot{ID: "c"}))(text), `no row is named "c"`)
	require.ErrorContains(t, readerWith(withDepots(Depot{At: &[2]float64{}}))(smallCSV), "line 2: this row is a depot")
	require.ErrorContains(t, readerWith(withDepots(Depot{At: &[2]float64{}}))(smallVRPLIB), "for order lists")
}

func TestWindowsWithDates(t *testing.T) {
	const nextDay = 24 * 60
	for cells, want := range map[string]*vrp.Window{
		"2026-03-02 09:00,2026-03-02T09:10:00":                between(540, 550),
		"2026-03-02 23:00,2026-03-03 01:00":                   between(23*60, nextDay+60),
		"2026-03-02 09:00,11:00":                              between(540, 660),
		"2026-03-02,2026-03-03":                               between(0, 2*nextDay),
		"2026-03-02 09:00,9999-12-31":                         between(540, math.Inf(1)),
		",2026-03-02 09:00":                                   between(0, 540),
		"2026-03-02T09:00:00+01:00,2026-03-02T09:00:00Z":      between(540, 600),
		"2026-03-29T01:00:00+01:00,2026-03-29T04:00:00+02:00": between(60, 180), // the clocks go forward
		"02.03.2026 09:00,03.03.2026 09:00":                   between(540, nextDay+540),
		"12/03/2026 09:00,13/03/2026 09:00":                   between(540, nextDay+540),
		"3/12/2026 9:00 AM,3/13/2026 1:00 PM":                 between(540, nextDay+780),
		"1772442000,1772445600":                               between(540, 600),
		"1772442000000,1772445600000":                         between(540, 600),
	} {
		f := mustRead(t, "lat,lon,earliest,latest\n48.1,11.5,,\n48.1,11.51,"+cells)
		assert.Equal(t, want, f.Instance.Nodes[1].Window, cells)
		assert.Equal(t, time.March, f.Origin.Month(), cells)
	}
}

func TestDatesInOtherColumns(t *testing.T) {
	for _, text := range []string{
		"x,y,window\n0,0,\n1,1,2026-03-02 09:00-10:00\n1,1,2026-03-03 09:00 - 2026-03-03 10:00\n",
		"x,y,date,from,to\n0,0,,,\n1,1,2026-03-02,09:00,10:00\n1,1,2026-03-03,09:00,10:00\n",
		"x,y,Delivery Date,Slot\n0,0,,\n1,1,2026-03-02 00:00:00,9am-10am\n1,1,2026-03-03 00:00:00,9am-10am\n",
		"x,y,start_date,start_time,end_date,end_time\n0,0\n1,1,2026-03-02,09:00,2026-03-02,10:00\n1,1,2026-03-03,09:00,2026-03-03,10:00\n",
	} {
		nodes := mustRead(t, text).Instance.Nodes
		assert.Equal(t, []*vrp.Window{between(540, 600), between(1980, 2040)}, []*vrp.Window{nodes[1].Window, nodes[2].Window}, text)
	}
	for _, text := range []string{
		"x,y,delivery_date\n0,0,2026-03-02\n1,1,2026-03-03\n",
		"x,y,from_date,to_date\n0,0,2026-03-02,\n1,1,2026-03-03,2026-03-03\n",
		"x,y,slot_start,slot_end\n0,0,2026-03-02 00:00,2026-03-04 09:00\n1,1,2026-03-03 00:00,2026-03-04 00:00\n",
	} {
		assert.Equal(t, between(1440, 2880), readWith(t, text, Options{AllowUnserved: true}).Instance.Nodes[1].Window, text)
	}
}

func TestDoubtfulDatesAreRefused(t *testing.T) {
	const table = "lat,lon,earliest,latest,service\n48.1,11.5,,,\n48.2,11.5,2026-03-02 09:00,2026-03-03 10:00,5\n"
	const both = "2026-03-02 09:00,2026-03-03 10:00"
	assertRefusals(t, table, readInstance, []refusal{
		{both, "03/04/2026 09:00,03/04/2026 10:00", 3, "could be either way round"},
		{both, "13/04/2026 09:00,04/14/2026 10:00", 3, "the other way round"},
		{"03-02", "02-30", 3, "no such day"},
		{"09:00", "09:00Z", 3, "only one has an offset"},
		{"2026-03-02", "2025-03-02", 3, "a year or more"},
		{"03-02", "03-04", 3, "before it opens"},
		{",,,", ",08:00,17:00,", 2, "needs a date"},
		{"2026-03-03 10:00", "600", 3, "not a date and time"},
		{both, "1772442000,1772445600", 3, "could be seconds or minutes"},
		{both, "600,1772445600", 3, "more than a week"},
	})
	doubtful := edited(t, table, both, "03/04/2026 09:00,")
	assert.Equal(t, time.April, readWith(t, doubtful, Options{List: ListOptions{DateOrder: DayFirst}}).Origin.Month())
	assert.Equal(t, time.March, readWith(t, doubtful, Options{List: ListOptions{DateOrder: MonthFirst}}).Origin.Month())
	unix := readWith(t, edited(t, table, both+",5", "1772442000,1772445600,300"), Options{List: ListOptions{TimeUnit: time.Second}})
	assert.Equal(t, vrp.Node{X: 11.5, Y: 48.2, Service: 5, Window: between(540, 600)}, unix.Instance.Nodes[1])
}

func TestSchedulesHaveTheListsDates(t *testing.T) {
	f, sol := mustRead(t, sample(t, "lists/iso.csv")), routes(route(0, 1))
	assert.Contains(t, written(t, f, sol, CSV), ",2024-03-18T08:16:41,2024-03-18T09:00:00\n")
	text := written(t, f, sol, JSON)
	assert.Contains(t, text, `"departure_clock": "2024-03-18T09:00:00"`)
	plan, err := f.ReadSolution(strings.NewReader(text))
	require.NoError(t, err)
	assert.InDelta(t, 22.24, plan.Cost, 0.005)
}

func TestColumnsByTheirWords(t *testing.T) {
	const rows = "\ndepot,48.1,11.5,,,,\na,48.2,11.5,7,09:00,09:10,5\n"
	want := mustRead(t, "id,lat,lon,demand,earliest,latest,service"+rows).Instance.Nodes
	for _, header := range []string{
		"order_id,delivery_lat,delivery_lng,weight_kg,delivery_start,delivery_end,dwell_time",
		"Order No.,Customer Latitude,Customer Longitude,Gross Weight (lbs),Slot Start,Slot End,Time on site (min)",
		"jobRef,geoLat,geoLon,numParcels,deliverAfter,deliverBefore,stopDuration",
		"CLIENTNAME,LAT,LON,WEIGHTKG,SLOTSTART,SLOTEND,UNLOADTIME",
		"id,lat,lon,Volume m³,No earlier than,No later than,service",
		"id,lat,lon,order_qty,tw1_start,tw1_end,service",
		"id,lat,lon,pallets,Lieferung from,Lieferung until,service",
	} {
		assert.Equal(t, want, readWith(t, header+rows, carrying(10)).Instance.Nodes, header)
	}
	assert.Equal(t, between(540, 550), mustRead(t, sample(t, "lists/window-names.csv")).Instance.Nodes[2].Window)
	assert.Equal(t, vrp.Node{X: 11.5, Y: 48.2}, mustRead(t, "\"Lat, Long\"\n\"48.1, 11.5\"\n\"48.2,11.5\"\n").Instance.Nodes[1])
}

func TestNamedColumns(t *testing.T) {
	const text = "Tour am Montag\nKunde;Breite;Länge;Menge;von;bis;Dauer;from\ndepot;48,1;11,5\na;48,2;11,5;7;09:00;09:10;300;Berlin\n"
	columns := []Column{
		{"name", "kunde"}, {"lat", "Breite"}, {"longitude", "Länge"}, {"delivery", "Menge"}, {"earliest", "von"}, {"latest", "bis"}, {"service (s)", "Dauer"},
	}
	named := func(columns ...Column) Options { return Options{List: ListOptions{Columns: columns}} }
	assert.Equal(t, vrp.Node{ID: "a", X: 11.5, Y: 48.2, Delivery: 7, Service: 5, Window: between(540, 550)}, readWith(t, text, named(columns...)).Instance.Nodes[1])
	for cause, extra := range map[string]Column{
		`there is no column "Gewicht"`: {"weight", "Gewicht"}, "is none of": {"colour", "from"}, "are named as earliest": {"earliest", "from"},
	} {
		require.ErrorContains(t, readerWith(named(append(columns, extra)...))(text), cause)
	}
	ignoring := named(Column{"ignore", "release date"})
	assert.Len(t, readWith(t, "x,y,release date\n0,0,\n1,1,5\n", ignoring).Instance.Nodes, 2)
}

func TestWindowsAndLoadsAreNeverDroppedQuietly(t *testing.T) {
	const rows = "\ndepot,48.1,11.5,,\na,48.2,11.5,"
	for text, cause := range map[string]string{
		"von,bis" + rows + "09:00,10:00":                     "--column earliest=von --column latest=bis",
		"Zeitfenster,note" + rows + "09:00-10:00,":           "--column window=Zeitfenster",
		"window,window_2" + rows + "09:00-10:00,14:00-15:00": "several windows",
		"pickup_start,delivery_start" + rows + "09:00,10:00": "both mean earliest",
		"slot_end,note" + rows + "9h30,":                     "neither a number nor a time",
		"latest,latest2" + rows + "601,802":                  "several windows",
		"window,note" + rows + "09:00-10:00; 14:00-15:00,":   "several windows",
		"slot,note" + rows + "8-12,":                         "no window goes past 12",
	} {
		require.ErrorContains(t, readInstance("id,lat,lon,"+text), cause)
	}
	for text, note := range map[string]string{
		"delivery_slot,note" + rows + "morning,":  `"delivery_slot" looks like a time`,
		"delivery_time,note" + rows + "09:00,":    `"delivery_time" looks like a time`,
		"zone_start,note" + rows + "540,":         `"zone_start" looks like a time`,
		"weight,note" + rows + "heavy,":           `"weight" looks like a load`,
		"demand,weight" + rows + "1,70":           `no capacity limits the load "weight"`,
		"weight_kg,weight_lb" + rows + "1,2":      `"weight_lb" looks like a load`,
		"priority,vehicle" + rows + "high,van":    "--column vehicle_types=vehicle",
		"start,slot_start" + rows + "09:00,10:00": `"slot_start" looks like a time`,
	} {
		assert.Contains(t, notesOf(mustRead(t, "id,lat,lon,"+text)), note)
	}
}

func TestListsOfTheFirstReleaseKeepTheirMeaning(t *testing.T) {
	want := readWith(t, "id,lat,lon,demand\ndepot,48.1,11.5,\na,48.2,11.5,3\n", carrying(5)).Instance
	for headings, cells := range map[string]string{
		"weight,volume": "900,n/a", "created_at,updated_at": "2026-03-02 09:00,2026-03-02 10:00", "eta,actual_arrival": "09:00,09:05",
		"deliver_to,ship_from": "4711,12", "order_id,priority": "17,high", "date,vehicle": "2026-03-02,van", "skill_level,unit": "2,14",
		"after_hours,end_customer": "1,3M", "exported_at,synced": "2026-03-02 09:00,2026-03-02 10:00",
		"store_lat,store_lon": "1,1", "contract_start,contract_end": "2020-01-01,2021-01-01", "long_description,phone": "5,030-1234",
	} {
		text := "id,lat,lon,demand," + headings + "\ndepot,48.1,11.5,,,\na,48.2,11.5,3," + cells
		assert.Equal(t, want, readWith(t, text, carrying(5)).Instance, headings)
	}
	// Its solutions called stops with no id by their numbers.
	for _, ids := range [][3]string{{"A-7", "A-8", "A-9"}, {"2", "3", "1"}} {
		f := mustRead(t, "order_no,x,y\n"+strings.Join(ids[:], ",0,0\n")+",1,1\n")
		plan, err := f.ReadSolution(strings.NewReader(`{"routes": [{"stops": ["0", "2", "1", "0"]}]}`))
		require.NoError(t, err)
		assert.Equal(t, routes(route(0, 2, 1)), plan.Solution)
	}
}

func TestSeveralLoadsInAList(t *testing.T) {
	const text = "id,x,y,weight_kg,Volume (m3),pallets,pickup_weight,return volume\ndepot,0,0\na,1,1,70 kg,0.5,1,5,0.25\n"
	inst := readWith(t, text, carrying(100, 2, math.Inf(1))).Instance
	assert.Equal(t, []string{"weight", "volume"}, inst.LoadNames)
	assert.Equal(t, vrp.Node{ID: "a", X: 1, Y: 1, Delivery: 70, Pickup: 5, Needs: &vrp.Needs{Deliveries: []float64{0.5}, Pickups: []float64{0.25}}}, inst.Nodes[1])

	inst = readWith(t, text, carrying(math.Inf(1), math.Inf(1), 4)).Instance
	assert.Equal(t, vrp.Node{ID: "a", X: 1, Y: 1, Delivery: 1}, inst.Nodes[1])
	assert.Equal(t, []vrp.VehicleType{{Capacity: 4}}, inst.Fleet)

	require.ErrorContains(t, readerWith(carrying(100))(text), "--capacity weight=N,volume=N,pallets=N")
	assertRefusals(t, text+"b,2,2,3 kg,1\n", readerWith(carrying(100, 2, 4)), []refusal{
		{"3 kg", "3 lb", 4, "is not in the unit"}, {"0.5", "half", 3, "is not a number"}, {"0.5", "-1", 3, "negative"},
		{"0.5", "3", 3, "above the capacity"}, {"depot,0,0", "depot,0,0,,1", 2, "a depot cannot"},
	})
	for header, names := range map[string][]string{
		"demand (kg),demand (m3)": {"weight", "volume"}, "demand_1,demand_2": {"load1", "load2"}, "weight,quantity": {"load", "weight"},
		"frozen pallets,pallets": {"frozen_pallets", "pallets"},
	} {
		assert.Equal(t, names, readWith(t, "x,y,"+header+"\n0,0\n1,1,1,1\n", carrying(5, 5)).Instance.LoadNames, header)
	}
	assert.Equal(t, vrp.Node{Delivery: 2, Pickup: 3}, readWith(t, "x,y,weight,pickup\n1,1\n0,0,2,3\n", carrying(5)).Instance.Nodes[1])
}

func TestPrizesSkillsAndPinsInAList(t *testing.T) {
	const text = "id,x,y,prize,Required skills,vehicle_types,priority\ndepot,0,0\na,1,1,40,\"lift, fridge\",big,\nb,2,2,,,small|big,9\n"
	opts := Options{Fleet: []vrp.VehicleType{{ID: "small"}, {ID: "big", Equipment: &vrp.Equipment{Skills: []string{"fridge", "lift"}}}}}
	assertRefusals(t, text, readerWith(opts), []refusal{
		{"small|", "tiny|", 4, `no vehicle type "tiny"`}, {",,small", ",crane,small", 4, `"crane"`}, {"40", "-1", 3, "prize"},
	})
	opts.AllowUnserved = true
	assert.Equal(t, []vrp.Node{
		{ID: "a", X: 1, Y: 1, Prize: 40, Needs: &vrp.Needs{Skills: []string{"fridge", "lift"}, VehicleTypes: []int{1}}},
		{ID: "b", X: 2, Y: 2, Priority: 9, Needs: &vrp.Needs{VehicleTypes: []int{1, 0}}},
	}, readWith(t, text, opts).Instance.Nodes[1:])

	f := readWith(t, text, opts)
	require.NoError(t, f.SetFleet(opts.Fleet[1:]))
	assert.Equal(t, []int{0}, f.Instance.Nodes[2].Needs.VehicleTypes, "pins follow their ids")
	require.ErrorContains(t, f.SetFleet(opts.Fleet[:1]), `"a" is pinned`)
}

func TestAllHopelessCustomersHaveTheirLines(t *testing.T) {
	err := readInstance(sample(t, "lists/three-unreachable.csv"))
	require.ErrorAs(t, err, new(*vrp.HopelessError))
	require.ErrorIs(t, err, vrp.ErrInvalidInstance)
	assert.Regexp(t, `3 customers: "a", "c", "d"\n  line 3: .*\n  line 5: .*\n  line 6: .*$`, err.Error())
	require.ErrorContains(t, readInstance("x,y,window\n0,0,08:00-17:00\n40,0,08:00-08:30\n"),
		"closes at 510 (08:30:00), but no vehicle can arrive before 540 (09:00:00)")
}

func TestInitialFromEarlierInTheDay(t *testing.T) {
	f := readWith(t, "id,x,y\ndepot,0,0\na,1,1\nb,2,2\nc,3,3\nd,4,4\nnew,5,5\n", Options{Fleet: []vrp.VehicleType{
		{ID: "one", Count: 1, Started: &vrp.Started{Visits: []int{2, 3}}}, {ID: "two", Count: 1},
	}})
	for _, text := range []string{
		`{"routes": [{"vehicle_type": "one", "stops": ["a", "cancelled", "b"]}, {"vehicle_type": "two", "stops": ["c"]}, {"vehicle_type": "gone", "stops": ["d"]}]}`,
		"Route #1: 1 2\nRoute #2: 3\nRoute #3: 4\n",
	} {
		_, err := f.ReadSolution(strings.NewReader(text))
		require.ErrorIs(t, err, vrp.ErrInvalidSolution)
		sol, notes, err := f.ReadInitial(strings.NewReader(text))
		require.NoError(t, err)
		assert.Equal(t, []vrp.Route{route(0, 2, 3, 1)}, usedRoutes(sol))
		assert.Contains(t, notes[0], "no longer has")
	}
	_, _, err := f.ReadInitial(strings.NewReader(`{"routes": [{"vehicle_type": "one", "stops": ["x", "y"]}]}`))
	require.ErrorContains(t, err, "none of its stops")
	_, _, err = f.ReadInitial(strings.NewReader("Route #1: 9"))
	require.ErrorContains(t, err, "no customer 9")
}

func FuzzOrderList(f *testing.F) {
	for _, seed := range []string{
		sample(f, "orders.csv"), sample(f, "lists/iso.csv"), sample(f, "dispatch/1030.csv"),
		"Order No;\"lat,lon\";weightKg;Volume m³;pickup;date;Slot;prize;skills;priority\n1;\"1,2\";3 kg;1,5;1;13/3/26;9am-10am;4;a|b;5\n2;\"1,2\";;;;14/3/26",
	} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, addDepot bool) {
		opts := Options{AllowUnserved: true, Edit: func(file *File) error {
			for i := range file.Instance.Fleet {
				if file.list != nil {
					file.Instance.Fleet[i].Equipment = &vrp.Equipment{Capacities: make([]float64, max(len(file.Instance.LoadNames), 1)-1)}
				}
			}
			return nil
		}}
		if addDepot {
			opts.List.Depots = []Depot{{At: &[2]float64{52.5, 13.4}}}
		}
		file, err := Read(strings.NewReader(text), opts)
		if err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			return
		}
		var sol vrp.Solution
		if file.Instance.Customers() > 0 {
			sol = routes(route(0, file.Instance.FirstCustomer()))
		}
		written(t, file, sol, Text)
		written(t, file, sol, CSV)
		_, _, err = file.ReadInitial(strings.NewReader(written(t, file, sol, JSON)))
		require.NoError(t, err)
	})
}
