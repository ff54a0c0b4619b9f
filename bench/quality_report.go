package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/solve"
)

// QualityReport holds the runs of [Quality], in the order in which they were made.
type QualityReport struct {
	Runs []QualityRun
}

// MeanGap returns a solver's mean [QualityRun.Gap], and over how many runs: those that have one.
func (r QualityReport) MeanGap(solver string) (percent float64, runs int) {
	for _, run := range r.Runs {
		if run.Solver == solver && !math.IsNaN(run.Gap()) {
			percent += run.Gap()
			runs++
		}
	}
	return percent / float64(runs), runs
}

// pace puts into words a solver's iterations a second over all its runs.
func (r QualityReport) pace(solver string) string {
	var total QualityRun
	noun := "steps"
	for _, run := range r.Runs {
		if run.Solver != solver {
			continue
		}
		total.Iterations, total.Elapsed = total.Iterations+run.Iterations, total.Elapsed+run.Elapsed
		if run.Algorithm == solve.Memetic {
			noun = "generations"
		}
	}
	return significant(total.Rate(), 3) + " " + noun + " a second"
}

func (r QualityReport) rows() [][]string {
	rows := [][]string{{
		"instance", "customers", "solver", "seed", "feasible", "vehicles", "cost", "best_known", "gap_percent", "iterations", "seconds",
		"iterations_per_second",
	}}
	for _, run := range r.Runs {
		var known, gap string
		if run.BestKnown != 0 {
			known = strconv.FormatFloat(run.BestKnown, 'g', 10, 64)
		}
		if !math.IsNaN(run.Gap()) {
			gap = fmt.Sprintf("%.3f", run.Gap())
		}
		rows = append(rows, []string{
			run.Instance, strconv.Itoa(run.Customers), run.Solver, strconv.FormatUint(run.Seed, 10), strconv.FormatBool(run.Feasible),
			strconv.Itoa(run.Vehicles), strconv.FormatFloat(run.Cost, 'g', 10, 64), known, gap,
			strconv.Itoa(run.Iterations), fmt.Sprintf("%.2f", run.Elapsed.Seconds()), significant(run.Rate(), 3),
		})
	}
	return rows
}

// WriteCSV writes a header and a row for each run.
func (r QualityReport) WriteCSV(w io.Writer) error {
	rows := r.rows()
	for _, row := range rows {
		// A spreadsheet would run a name that looks like a formula.
		if strings.IndexAny(row[0], "=+-@\t\r") == 0 {
			row[0] = "'" + row[0]
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteText writes the runs as a table, and then each solver's mean gap and pace.
func (r QualityReport) WriteText(w io.Writer) error {
	var text strings.Builder
	for _, row := range r.rows() {
		text.WriteString(strings.Join(row, "\t") + "\n")
	}
	var solvers []string
	infeasible := map[string]int{}
	for _, run := range r.Runs {
		addName(&solvers, run.Solver)
		if !run.Feasible {
			infeasible[run.Solver]++
		}
	}
	text.WriteString("\n")
	for _, solver := range solvers {
		mean := "no gap to measure"
		if percent, runs := r.MeanGap(solver); runs > 0 {
			mean = fmt.Sprintf("mean gap %.3f%% (runs: %d)", percent, runs)
		}
		fmt.Fprintf(&text, "%s:\t%s, infeasible runs: %d, %s\n", solver, mean, infeasible[solver], r.pace(solver))
	}
	return writeTable(w, text.String())
}
