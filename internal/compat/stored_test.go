package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

func TestWhatAReleaseWroteMeansTheSame(t *testing.T) {
	lists, err := filepath.Glob("../../testdata/releases/*/files/" + Verdicts)
	require.NoError(t, err)
	require.NotEmpty(t, lists)
	for _, list := range lists {
		text, err := os.ReadFile(list)
		require.NoError(t, err)
		require.NotEmpty(t, text)
		folder := filepath.Dir(list)
		for line := range strings.Lines(string(text)) {
			fields := strings.Split(strings.TrimSpace(line), "\t")
			require.Len(t, fields, 3)
			t.Run(filepath.Base(filepath.Dir(folder))+"/"+fields[1], func(t *testing.T) {
				f, err := vrpfile.Load(filepath.Join(folder, fields[0]), vrpfile.Options{})
				require.NoError(t, err)
				plan, err := f.LoadSolution(filepath.Join(folder, fields[1]))
				require.NoError(t, err)
				verdict, err := Verdict(f.Instance, plan.Solution)
				require.NoError(t, err)
				require.Equal(t, fields[2], verdict)
			})
		}
	}
}
