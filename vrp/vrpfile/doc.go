// Package vrpfile reads and writes routing instances and their solutions.
//
//	f, err := vrpfile.Load("stops.csv", vrpfile.Options{Fleet: vans, Speed: 35})
//	// ... solve f.Instance ...
//	err = f.SaveSolution("routes.geojson", sol, vrpfile.GeoJSON)
//
// [Load] and [Read] tell the formats apart by content: order lists in CSV or Excel
// workbooks, JSON, VROOM's requests, VRPLIB with its LKH-3, PyVRP and JD Logistics
// dialects, and Solomon's, Wang and Chen's and Cordeau's tables. Any of them may be
// gzipped, and in UTF-8, UTF-16 or Windows-1252. A [Matrix] adds road distances.
// docs/orders.md and docs/formats.md in the repository describe each one.
//
// What is damaged or ambiguous is refused with a [*ParseError] that gives the
// line and the cause. A constraint that the library cannot honour is refused by
// name, with [ErrUnsupported]. What a reader assumed is in [File.Notes].
// Messages name the flags of the tga command, each of which is a field of [Options].
//
// Solutions are read and written through the [File] of their instance, which
// knows how its vehicles are numbered. Apart from [File.SetFleet], its methods
// change nothing, keep no argument, and may be called concurrently.
package vrpfile
