package bench

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// WriteSummary writes the main figures of several reports as one short table, with a column for each
// instance of a study. Its layout may change.
func WriteSummary(w io.Writer, reports ...Report) error {
	var text strings.Builder
	var conditions []string
	for _, r := range reports {
		if len(r.Measurements) > 0 && !slices.Contains(conditions, r.conditions()) {
			conditions = append(conditions, r.conditions())
			fmt.Fprintln(&text, r.conditions())
		}
	}
	for _, r := range reports {
		r.summarise(&text)
	}
	return writeTable(w, text.String())
}

func (r Report) summarise(text *strings.Builder) {
	var rows, columns []string
	cells := map[[2]string]string{}
	for _, m := range r.Measurements {
		if shown := headlines[r.Study]; shown != nil && !slices.Contains(shown, m.Quantity) {
			continue
		}
		row := fmt.Sprintf("%s\tθ %s\t%s/%d", m.Quantity, m.theta(), m.Backend, m.Threads)
		addName(&rows, row)
		addName(&columns, m.Instance)
		cells[[2]string{row, m.Instance}] = significant(m.Value, 3) + " " + m.Unit
	}
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(text, "\n%s\t\t\t%s\n", r.Study, strings.Join(columns, "\t"))
	for _, row := range rows {
		text.WriteString("  " + row)
		for _, column := range columns {
			text.WriteString("\t" + cmp.Or(cells[[2]string{row, column}], "-"))
		}
		text.WriteString("\n")
	}
}

// addName appends a name unless it is there.
func addName(names *[]string, name string) {
	if !slices.Contains(*names, name) {
		*names = append(*names, name)
	}
}

// writeTable aligns cells that end in tabs.
func writeTable(w io.Writer, text string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, text); err != nil {
		return err
	}
	return table.Flush()
}
