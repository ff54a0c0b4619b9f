// Package vrpfile reads and writes routing instances and their solutions.
//
//	f, err := vrpfile.Load("stops.csv", vrpfile.Options{Fleet: vans, Speed: 35})
//	// ... solve f.Instance ...
//	err = f.SaveSolution("routes.geojson", sol, vrpfile.GeoJSON)
//
// [Load] and [Read] tell the formats apart by content: VRPLIB with its LKH-3,
// PyVRP and JD Logistics dialects, Solomon's, Wang and Chen's and Cordeau's
// tables, JSON, VROOM's requests, and order lists in CSV or Excel.
// Any of them may be gzipped, and in UTF-8, UTF-16 or Windows-1252.
// docs/formats.md in the repository describes each one.
//
// What is damaged or ambiguous is refused with a [*ParseError] that gives the
// line and the cause. A constraint that the library cannot honour is refused by
// name, with [ErrUnsupported]. What a reader assumed is in [File.Notes].
//
// Solutions are read and written through the [File] of their instance, which
// knows how its vehicles are numbered. Its methods change nothing, keep no
// argument, and may be called concurrently.
package vrpfile
