package tga

// Weights returns the weights in the order of the fields of [vrp.Excess], for
// a search that adapts each of them in the same way.
func (p Penalties) Weights() []float64 {
	var weights []float64
	for _, weight := range p.byRule() {
		weights = append(weights, *weight)
	}
	return weights
}

// PenaltiesOf is the inverse of [Penalties.Weights]. Weights that are missing are zero.
func PenaltiesOf(weights []float64) (p Penalties) {
	for rule, weight := range p.byRule() {
		if rule < len(weights) {
			*weight = weights[rule]
		}
	}
	return p
}
