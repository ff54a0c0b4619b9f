package exact

// Load holds the paper's three load attributes.
type Load struct {
	In   int64 // L_I: carried into the segment, to be delivered
	Out  int64 // L_O: picked up in the segment and carried out
	Peak int64 // L_M: the most on board at once
}

// Merge returns the load of a followed by b.
func (a Load) Merge(b Load) Load {
	return Load{In: a.In + b.In, Out: a.Out + b.Out, Peak: max(a.Peak+b.In, a.Out+b.Peak)}
}
