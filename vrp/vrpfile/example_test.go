package vrpfile_test

import (
	"log"
	"os"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

func Example() {
	const stops = `name,x,y,delivery,earliest,latest,service
depot,0,0,,08:00,17:00,
bakery,3,4,10,08:30,09:00,5`

	f, err := vrpfile.Read(strings.NewReader(stops), vrpfile.Options{
		Fleet: []vrp.VehicleType{{ID: "van", Capacity: 50}},
		Speed: 30,
	})
	if err != nil {
		log.Fatal(err)
	}
	sol := vrp.Solution{Routes: []vrp.Route{{Visits: []int{1}}}}
	if err := f.WriteSolution(os.Stdout, sol, vrpfile.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// route,vehicle_type,stop,id,arrival,wait,lateness,departure,load,arrival_clock,departure_clock
	// 1,van,0,depot,480,0,0,480,10,08:00:00,08:00:00
	// 1,van,1,bakery,490,20,0,515,0,08:10:00,08:35:00
	// 1,van,2,depot,525,0,0,525,0,08:45:00,08:45:00
}
