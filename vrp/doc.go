// Package vrp states vehicle-routing problems and judges their solutions.
//
// An [Instance] is a list of nodes, depots first, and a fleet. All quantities
// are float64 in units of your choice. What you fill in decides the problem:
// deliveries alone make a CVRP, windows a VRPTW, and pickups a VRPSPDTW.
// Prizes, skills, several loads, time costs and started routes add to any of them.
//
// A [Solution] lists the nodes that each vehicle visits. [Check] drives it stop
// by stop and reports its cost, schedule, loads and violations, and why each
// customer that it leaves out is unserved. The checker
// shares no arithmetic with the evaluator in package tga, so it can judge it.
//
// Nothing here keeps or changes an argument, and every function may be called
// concurrently on an instance that nobody is changing.
package vrp
