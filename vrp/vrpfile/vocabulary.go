package vrpfile

import "github.com/tensorvrp/tensorvrp/vrp"

// The words of VRPLIB and its dialects. A key that is not here is refused,
// because it might state a constraint.

var knownKeys = []string{
	"NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "SCALE",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE",
	"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE",
	// These change nothing.
	"COMMENT", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT", "BEST_KNOWN", "OPTIMAL_VALUE", "AUTHOR",
}

var knownSections = []string{
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "DEMAND_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION",
	"PICKUP_AND_DELIVERY_SECTION", "NODE_SECTION", "DEPOT_SECTION", "EDGE_WEIGHT_SECTION", "DISTANCETIME_SECTION",
	"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION", "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION",
	"VEHICLES_MAX_DURATION_SECTION", "VEHICLES_MAX_DISTANCE_SECTION", "PRIZE_SECTION", allowedSection,
}

var keySynonyms = map[string]string{
	"DISPATCHINGCOST":      "VEHICLES_FIXED_COST",
	"UNITCOST":             "VEHICLES_UNIT_DISTANCE_COST",
	"SALESMEN":             "VEHICLES",
	"TIME_WINDOWS_SECTION": "TIME_WINDOW_SECTION",
	"PRIZES_SECTION":       "PRIZE_SECTION",
}

const (
	backhauls       = "backhauls"
	pairedShipments = "paired shipments"
	breaks          = "breaks"
	severalWindows  = "several time windows"
	prizeBudgets    = "tours that collect scores up to a budget or quota"
	releaseTimes    = "release times"
	multipleTrips   = "multiple trips"
)

var refusedKeys = map[string]string{
	"BACKHAUL_SECTION":                 backhauls,
	"LINEHAUL_SECTION":                 backhauls,
	"PICKUP_SIBLING_SECTION":           pairedShipments,
	"DELIVERY_SIBLING_SECTION":         pairedShipments,
	"NODE_SCORE_SECTION":               prizeBudgets,
	"RELEASE_TIME_SECTION":             releaseTimes,
	"RELEASE_TIMES_SECTION":            releaseTimes,
	"VEHICLES_RELOAD_DEPOT_SECTION":    multipleTrips,
	"VEHICLES_MAX_RELOADS":             multipleTrips,
	"MUTUALLY_EXCLUSIVE_GROUP_SECTION": "groups of alternative customers",
	"FIXED_EDGES_SECTION":              "fixed edges",
	"DRAFT_LIMIT_SECTION":              "draft limits",
	"STATIONS_COORD_SECTION":           "charging stations",
	"ENERGY_CAPACITY":                  "batteries",
}

// problemType is what a TYPE promises, or why it is refused.
type problemType struct {
	windows, pickups bool
	open, tour       bool
	prizes, pins     bool
	refused          string
}

var problemTypes = map[string]problemType{
	"": {}, "VRP": {}, "CVRP": {}, "ACVRP": {}, "DCVRP": {}, "ADCVRP": {}, "MDVRP": {}, "HFVRP": {}, "HVRP": {},
	"OVRP": {open: true}, "TSP": {tour: true}, "ATSP": {tour: true}, "TSPTW": {tour: true, windows: true},
	"VRPTW": {windows: true}, "CVRPTW": {windows: true}, "MDVRPTW": {windows: true}, "HFVRPTW": {windows: true},
	"VRPSPD": {pickups: true}, "VRPSDP": {pickups: true}, "VRPMPD": {pickups: true}, "MVRPB": {pickups: true},
	"VRPSPDTW": {pickups: true}, "VRPSDPTW": {pickups: true}, "VRPMPDTW": {pickups: true},
	"VRPB": {refused: backhauls}, "VRPBTW": {refused: backhauls},
	"PDP": {refused: pairedShipments}, "PDPTW": {refused: pairedShipments}, "PDTSP": {refused: pairedShipments},
	"PCVRP": {prizes: true}, "PCVRPTW": {prizes: true, windows: true}, "SDVRPTW": {pins: true, windows: true},
	"PCTSP": {refused: prizeBudgets}, "OP": {refused: prizeBudgets},
	"MTVRPTW": {refused: multipleTrips}, "MTVRPTWR": {refused: releaseTimes},
	"SDVRP": {refused: "split deliveries"}, "CCVRP": {refused: "cumulative costs"},
}

// weightType is what an EDGE_WEIGHT_TYPE means.
type weightType struct {
	metric   vrp.Metric
	rounding vrp.Rounding
	solid    bool // has three coordinates
}

var weightTypes = map[string]weightType{
	"EUC_2D": {vrp.Euclidean, vrp.Nearest, false}, "EUC_3D": {vrp.Euclidean, vrp.Nearest, true},
	"EXACT_2D": {vrp.Euclidean, vrp.Exact, false}, "EXACT_3D": {vrp.Euclidean, vrp.Exact, true},
	"FLOOR_2D": {vrp.Euclidean, vrp.Floor, false}, "FLOOR_3D": {vrp.Euclidean, vrp.Floor, true},
	"CEIL_2D": {vrp.Euclidean, vrp.Ceil, false}, "CEIL_3D": {vrp.Euclidean, vrp.Ceil, true},
	"MAN_2D": {vrp.Manhattan, vrp.Nearest, false}, "MAN_3D": {vrp.Manhattan, vrp.Nearest, true},
	"MAX_2D": {vrp.Chebyshev, vrp.Nearest, false}, "MAX_3D": {vrp.Chebyshev, vrp.Nearest, true},
	"ATT": {vrp.PseudoEuclidean, vrp.Exact, false}, "GEO": {vrp.Geographical, vrp.Exact, false},
	"EXPLICIT": {vrp.Euclidean, vrp.Exact, false},
}
