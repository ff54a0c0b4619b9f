// Package vrpgen makes random routing instances for tests and benchmarks.
//
//	inst, err := vrpgen.Generate(vrpgen.Options{Problem: vrpgen.VRPTW, Customers: 1000, Seed: 7})
//
// The same options give the same instance on every machine, since all
// arithmetic is on integers. Every instance is feasible: the fleet is unlimited
// and a vehicle can serve any one customer in time.
//
// Coordinates are integers on a square with the depot at its centre. The square
// has sides of 1,000 up to 1,000 customers, and grows from there to keep their
// density. Distances are rounded as the benchmarks of each problem round them:
// to the nearest integer for CVRP, down to one decimal for VRPTW, and not at all
// for VRPSPDTW.
package vrpgen
