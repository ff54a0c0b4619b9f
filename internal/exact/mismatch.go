package exact

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Skills and pins both come down to which vehicle types may serve whom. Types
// that may serve the same customers form a class, and a segment holds a bit for
// each class that one of its customers bars. So skills cost nothing by their number.

// classBits is how many classes share a word, on a device too.
const classBits = 32

// Barred returns the words of a cargo that hold the barred classes.
func (p *Problem) Barred(c Cargo) []int64 { return c[loadWords*p.ExtraLoads:][:p.ClassWords] }

// ClassBit returns the word of Barred that holds the vehicle's class, and its bit there.
func (v *Vehicle) ClassBit() (word int, bit int64) {
	return int(v.class / classBits), 1 << (v.class % classBits)
}

func (p *Problem) mismatch(v *Vehicle, c Cargo) int64 {
	return c[loadWords*p.ExtraLoads+int(v.class/classBits)] >> (v.class % classBits) & 1
}

// MayServe reports whether a vehicle type has a customer's skills, and is among those it is pinned to.
func (p *Problem) MayServe(vehicleType, customer int32) bool {
	return !p.Skills || p.mismatch(&p.Vehicles[vehicleType], p.CargoOf(customer)) == 0
}

// barringCustomers returns, for each vehicle type, the customers that it may not serve.
func barringCustomers(inst *vrp.Instance) [][]int {
	typesWith := map[string]*big.Int{}
	for t, v := range inst.Fleet {
		for i := 0; v.Equipment != nil && i < len(v.Equipment.Skills); i++ {
			types := cmp.Or(typesWith[v.Equipment.Skills[i]], new(big.Int))
			typesWith[v.Equipment.Skills[i]] = types.SetBit(types, t, 1)
		}
	}
	barring := make([][]int, len(inst.Fleet))
	var allowed, none big.Int
	for node := range inst.Nodes {
		needs := inst.Nodes[node].Needs
		if needs == nil {
			continue
		}
		if allowed.SetInt64(0); len(needs.VehicleTypes) == 0 {
			allowed.Not(&none)
		}
		for _, t := range needs.VehicleTypes {
			allowed.SetBit(&allowed, t, 1)
		}
		for _, skill := range needs.Skills {
			allowed.And(&allowed, cmp.Or(typesWith[skill], &none))
		}
		for t := 0; allowed.Sign() >= 0 && t < len(barring); t++ {
			if allowed.Bit(t) == 0 {
				barring[t] = append(barring[t], node)
			}
		}
	}
	return barring
}

func (s *survey) skills() {
	for _, barring := range barringCustomers(s.inst) {
		class := slices.IndexFunc(s.barring, func(other []int) bool { return slices.Equal(other, barring) })
		if class < 0 {
			class, s.barring = len(s.barring), append(s.barring, barring)
		}
		s.classes = append(s.classes, uint32(class))
		s.features.Skills = s.features.Skills || len(barring) > 0
	}
	if s.features.Skills {
		s.features.ClassWords = (len(s.barring) + classBits - 1) / classBits
	}
}

func (p *Problem) restateSkills(s *survey) (bound int64) {
	for t, class := range s.classes {
		p.Vehicles[t].class = class
	}
	for class, customers := range s.barring {
		for _, customer := range customers {
			p.Barred(p.CargoOf(int32(customer)))[class/classBits] |= 1 << (class % classBits)
		}
	}
	return int64(p.Nodes)
}

func (f *Features) limitsSkills() bool { return f.Skills }
