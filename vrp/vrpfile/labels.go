package vrpfile

import (
	"strconv"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// labels names each item in JSON and CSV: by its id, or else by its index.
func labels(size int, id func(int) string) []string {
	names := make([]string, size)
	for i := range names {
		names[i] = id(i)
	}
	taken := indexOf(names)
	for i := range names {
		if names[i] != "" {
			continue
		}
		names[i] = strconv.Itoa(i)
		for _, clash := taken[names[i]]; clash; _, clash = taken[names[i]] {
			names[i] = "#" + names[i]
		}
	}
	return names
}

func nodeLabels(inst *vrp.Instance) []string {
	return labels(len(inst.Nodes), func(i int) string { return inst.Nodes[i].ID })
}

func typeLabels(inst *vrp.Instance) []string {
	return labels(len(inst.Fleet), func(i int) string { return inst.Fleet[i].ID })
}

func indexOf(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = i
	}
	return index
}
