package vrpfile

import (
	"fmt"
	"slices"
	"strings"
)

// placeNames are what a matrix may call each node.
type placeNames struct{ ids, names []string }

func (f *File) placeNames() placeNames {
	p := placeNames{make([]string, len(f.Instance.Nodes)), make([]string, len(f.Instance.Nodes))}
	for node, n := range f.Instance.Nodes {
		if p.ids[node] = n.ID; f.list != nil {
			p.names[node] = f.list.stops[node].name
		}
	}
	return p
}

// matching gives each node's place among a matrix's labels, or -1.
type matching []int

func (m matching) complete() bool { return !slices.Contains(m, -1) }

func (m matching) found() (count int) {
	for _, at := range m {
		if at >= 0 {
			count++
		}
	}
	return count
}

// match finds the nodes among labels: all by id, or all by name, or else each by
// either. Case and spacing count only where the exact label is there.
func (p placeNames) match(labels []string) matching {
	exact, loose := indexOf(labels), make(map[string]int, len(labels))
	for at, label := range labels {
		if other, taken := loose[folded(label)]; taken && (other < 0 || labels[other] != label) {
			at = -1
		}
		loose[folded(label)] = at
	}
	find := func(names []string) matching {
		m := make(matching, len(names))
		for node, name := range names {
			at, found := exact[name]
			if !found {
				at, found = loose[folded(name)]
			}
			if m[node] = at; !found || name == "" {
				m[node] = -1
			}
		}
		return m
	}
	first, second := find(p.ids), find(p.names)
	if second.found() > first.found() {
		first, second = second, first
	}
	for node, at := range first {
		if at < 0 {
			first[node] = second[node]
		}
	}
	return first
}

// locate returns each node's row and column in a matrix of the given size. Either list of labels may be nil.
func (p placeNames) locate(f *File, rowLabels, columnLabels []string, height, width int) (rows, columns []int, err error) {
	if rowLabels == nil || columnLabels == nil {
		if height != width || rowLabels == nil && columnLabels == nil && height != len(p.ids) {
			return nil, nil, f.wrongSize(height, width)
		}
		if rowLabels == nil && columnLabels == nil {
			return f.listPositions(), f.listPositions(), nil
		}
		side := "column"
		if columnLabels == nil {
			side = "row"
		}
		rows, err = p.locateSide(f, slices.Concat(rowLabels, columnLabels), side)
		return rows, rows, err
	}
	if rows, err = p.locateSide(f, rowLabels, "row"); err == nil {
		columns, err = p.locateSide(f, columnLabels, "column")
	}
	return rows, columns, err
}

func (p placeNames) locateSide(f *File, labels []string, side string) ([]int, error) {
	m := p.match(labels)
	if m.found() == 0 && isCount(labels) {
		if len(labels) != len(p.ids) {
			return nil, f.wrongSize(len(labels), len(labels))
		}
		f.note("the matrix's labels only count its rows and columns, so their order is taken to be that of the stops")
		return f.listPositions(), nil
	}
	used, last := make([]bool, len(labels)), indexOf(labels)
	for _, at := range m {
		if at >= 0 {
			used[at] = true
		}
	}
	var spare []string
	for at, label := range labels {
		if twin := last[label]; twin != at && used[twin] {
			return nil, fmt.Errorf("%[1]ss %[2]d and %[3]d both have the label %[4]s", side, at+1, twin+1, quote(label))
		}
		if !used[at] {
			spare = append(spare, label)
		}
	}
	if !m.complete() {
		return nil, p.missingLabels(f, m, side, spare)
	}
	if len(spare) > 0 {
		f.note("the matrix has labels that are no stop's, and are not used: %s", quoteSome(spare))
	}
	return m, nil
}

func (p placeNames) missingLabels(f *File, m matching, side string, spare []string) error {
	const mostShown = 10
	var missing []string
	for node, at := range m {
		switch id, name := p.ids[node], p.names[node]; {
		case at >= 0:
		case id == "":
			return fmt.Errorf("the %ss have labels, but place %d has no id or name to match them with", side, f.listPositions()[node]+1)
		case name != "" && name != id:
			missing = append(missing, quote(id)+" or "+quote(name))
		default:
			missing = append(missing, quote(id))
		}
	}
	if len(missing) > mostShown {
		missing = append(missing[:mostShown], fmt.Sprint("that of ", len(missing)-mostShown, " more"))
	}
	hint := ""
	if quoteSome(spare) != "" {
		hint = "; these labels are no stop's: " + quoteSome(spare)
		if m[0] < 0 && f.list != nil && f.lineOf(0) == 0 {
			hint += "; --depot LABEL, or LABEL=LAT,LON, names the depot's"
		}
	}
	return fmt.Errorf("no %s has the label %s%s", side, strings.Join(missing, ", nor "), hint)
}
