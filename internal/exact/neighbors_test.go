package exact_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// inGroups puts customer c in group (c-1)/size. Each group is a square of the given side, and groups lie on a grid of 1,000.
func inGroups(groups, size int, side float64) *vrp.Instance {
	rng := rand.New(rand.NewPCG(uint64(groups), uint64(size)))
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1, 1+groups*size), Fleet: []vrp.VehicleType{{Capacity: 10}}}
	across := int(math.Ceil(math.Sqrt(float64(groups))))
	for i := range groups * size {
		x, y := float64(i/size%across*1000), float64(i/size/across*1000)
		inst.Nodes = append(inst.Nodes, vrp.Node{X: x + side*rng.Float64(), Y: y + side*rng.Float64()})
	}
	return inst
}

func onGlobe(inst *vrp.Instance) {
	inst.Metric = vrp.GreatCircle
	for i := range inst.Nodes {
		inst.Nodes[i].X, inst.Nodes[i].Y = inst.Nodes[i].X/1e4, 50+inst.Nodes[i].Y/1e4
	}
}

func asOneWayMatrix(inst *vrp.Instance) {
	matrix := make([][]float64, len(inst.Nodes))
	for from := range matrix {
		for to := range matrix {
			matrix[from] = append(matrix[from], inst.Distance(from, to)*(1+float64((3*from+to)%7)/20))
		}
	}
	inst.Distances = matrix
	clear(inst.Nodes)
}

func withWindows(inst *vrp.Instance) {
	for i := 1; i < len(inst.Nodes); i++ {
		opens := 1e5 + float64(i%3)*1000
		inst.Nodes[i].Window = &vrp.Window{Earliest: opens, Latest: opens + 900}
	}
}

// bothLists returns the problem, and what Neighbors and Nearest find.
func bothLists(t *testing.T, inst *vrp.Instance, k int) (*exact.Problem, [2][][]int32) {
	t.Helper()
	p, err := exact.New(inst)
	require.NoError(t, err)
	var both [2][][]int32
	for i, find := range []func(context.Context, int, int) ([][]int32, error){p.Neighbors, p.Nearest} {
		both[i], err = find(t.Context(), k, 1)
		require.NoError(t, err)
		again, err := find(t.Context(), k, 3)
		require.NoError(t, err)
		require.True(t, slices.EqualFunc(both[i], again, slices.Equal), "the lists depend on threads")
		for node := p.First; node < p.Nodes; node++ {
			distinct := slices.Compact(slices.Sorted(slices.Values(both[i][node])))
			if len(distinct) != min(k, inst.Customers()-1) || slices.Contains(distinct, node) {
				t.Fatalf("customer %d lists %v", node, both[i][node])
			}
		}
	}
	return p, both
}

// connected counts the customers that the lists join to the first, either way.
func connected(lists [][]int32) int {
	both := make([][]int32, len(lists))
	for node, list := range lists {
		for _, other := range list {
			both[node], both[other] = append(both[node], other), append(both[other], int32(node))
		}
	}
	seen, queue := make([]bool, len(lists)), []int32{1}
	seen[1] = true
	for i := 0; i < len(queue); i++ {
		for _, other := range both[queue[i]] {
			if !seen[other] {
				seen[other], queue = true, append(queue, other)
			}
		}
	}
	return len(queue)
}

func TestEvenlySpreadCustomersListTheirClosest(t *testing.T) {
	for _, customers := range []int{1, 2, 15, 300, 2100} {
		for _, metric := range []vrp.Metric{vrp.Euclidean, vrp.Manhattan, vrp.GreatCircle, vrp.Geographical} {
			inst := inGroups(1, customers, 80)
			inst.Metric = metric
			p, both := bothLists(t, inst, 20)
			tried, differing := 0, 0
			for node := p.First; node < p.Nodes; node += 1 + p.Nodes/50 {
				var want, got []int64
				for other := p.First; other < p.Nodes; other++ {
					if other != node {
						want = append(want, p.Distance.At(other, node))
					}
				}
				for _, other := range both[0][node] {
					got = append(got, p.Distance.At(other, node))
				}
				slices.Sort(want)
				if tried++; !slices.Equal(want[:len(got)], got) {
					differing++
				}
			}
			require.LessOrEqual(t, differing, tried/25, "%d customers, metric %d", customers, metric)
		}
	}
}

func TestListsLeaveDenseGroups(t *testing.T) {
	forms := map[string]func(*vrp.Instance){
		"plane": func(*vrp.Instance) {}, "globe": onGlobe, "matrix": asOneWayMatrix, "windows": withWindows,
	}
	for name, change := range forms {
		for _, c := range []struct {
			groups, size, k int
			side            float64
		}{{2, 100, 20, 0}, {4, 90, 64, 5}, {16, 21, 20, 0}, {9, 30, 8, 5}, {9, 240, 20, 0}, {3, 700, 20, 5}} {
			if name == "matrix" && c.groups*c.size > 1000 {
				continue
			}
			t.Run(fmt.Sprint(name, c), func(t *testing.T) {
				inst := inGroups(c.groups, c.size, c.side)
				change(inst)
				_, both := bothLists(t, inst, c.k)
				for _, lists := range both {
					require.Equal(t, inst.Customers(), connected(lists))
					leaving, linked := make([]int, c.groups), map[[2]int]bool{}
					for i, list := range lists[1:] {
						leaves := 0
						for _, other := range list {
							if group := int(other-1) / c.size; group != i/c.size {
								leaves, linked[[2]int{i / c.size, group}] = 1, true
							}
						}
						leaving[i/c.size] += leaves
					}
					require.GreaterOrEqual(t, slices.Min(leaving), c.size/2)
					require.GreaterOrEqual(t, len(linked), c.groups*min(c.groups-1, c.k/8, 3))
				}
			})
		}
	}
}

func TestListsConnectGroupsOfGroups(t *testing.T) {
	for _, blocks := range []int{64, 256} {
		inst := inGroups(blocks, 12, 0)
		for i := range inst.Nodes[1:] {
			block := i / 12
			inst.Nodes[1+i].X, inst.Nodes[1+i].Y = float64(block%8+block/64*10_000), float64(block/8%8*100)
		}
		_, both := bothLists(t, inst, 10)
		require.Equal(t, inst.Customers(), connected(both[0]))
	}
}

func TestATowerListsTheFewCustomersAroundIt(t *testing.T) {
	inst := inGroups(1, 200, 0)
	inst.Nodes[1].X, inst.Nodes[2].Y = 50, -70
	_, both := bothLists(t, inst, 20)
	require.Subset(t, slices.Concat(both[0][3:]...), []int32{1, 2})
}

func TestLegsWithNoRoadComeLast(t *testing.T) {
	inst := inGroups(2, 40, 5)
	asOneWayMatrix(inst)
	withWindows(inst)
	for from := 1; from <= 80; from++ {
		for to := 1; to <= 80; to++ {
			if bridge := from == 33 && to == 77; !bridge && ((from-1)/40 != (to-1)/40 || (from*to+from)%5 < to%4) {
				inst.Distances[from][to] = vrp.NoRoad
			}
		}
	}
	p, both := bothLists(t, inst, 20)
	for node := p.First; node < p.Nodes; node++ {
		noRoad := func(from int32) int64 { return p.Distance.At(from, node) / p.LongestLeg }
		list := both[0][node]
		require.True(t, slices.IsSortedFunc(list, func(a, b int32) int { return cmp.Compare(noRoad(a), noRoad(b)) }))
		for other := p.First; other < p.Nodes && noRoad(list[19]) == 1; other++ {
			require.True(t, other == node || noRoad(other) == 1 || slices.Contains(list, other))
		}
	}
	require.Contains(t, both[0][77], int32(33), "the only bridge")
	require.Contains(t, both[1][33], int32(77), "the only bridge")
}

func TestPartsOfAProblemHaveNeighborsToo(t *testing.T) {
	for _, change := range []func(*vrp.Instance){onGlobe, asOneWayMatrix} {
		inst := inGroups(4, 10, 5)
		change(inst)
		p, err := exact.New(inst)
		require.NoError(t, err)
		lists, err := p.Restrict([]int32{31, 1, 11, 2, 32}).Restrict([]int32{1, 2, 4, 5}).Nearest(t.Context(), 1, 1)
		require.NoError(t, err)
		require.Equal(t, [][]int32{nil, {4}, {3}, {2}, {1}}, lists)
	}
}

func TestTheSearchForNeighborsEndsWithItsContext(t *testing.T) {
	p, err := exact.New(inGroups(1, 5000, 1000))
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = p.Neighbors(ctx, 20, 2)
	require.ErrorIs(t, err, context.Canceled)
}

func TestNoWayByAThirdNodeSavesMoreThanTheShortcut(t *testing.T) {
	for metric := vrp.Euclidean; metric <= vrp.Geographical; metric++ {
		for rounding := vrp.Exact; rounding <= vrp.Round3; rounding++ {
			inst := inGroups(1, 30, 9)
			inst.Metric, inst.Rounding = metric, rounding
			p, err := exact.New(inst)
			require.NoError(t, err)
			var most int64
			for i := range p.Nodes * p.Nodes * p.Nodes {
				from, by, to := i%p.Nodes, i/p.Nodes%p.Nodes, i/p.Nodes/p.Nodes
				most = max(most, p.Distance.At(from, to)-p.Distance.At(from, by)-p.Distance.At(by, to))
			}
			require.LessOrEqual(t, most, p.Shortcut, "metric %d, rounding %v", metric, rounding)
		}
	}
}

func BenchmarkNeighbors(b *testing.B) {
	for _, customers := range []int{1000, 100_000, 1_000_000} {
		for _, shape := range []string{"even", "towers", "windows"} {
			b.Run(fmt.Sprint(shape, "/", customers), func(b *testing.B) {
				inst := inGroups(1, customers, 10_000)
				switch shape {
				case "towers":
					inst = inGroups(customers/100, 100, 0)
				case "windows":
					withWindows(inst)
				}
				p, err := exact.New(inst)
				require.NoError(b, err)
				for b.Loop() {
					_, err = p.Neighbors(b.Context(), 20, 1)
				}
				require.NoError(b, err)
			})
		}
	}
}
