package vrpfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const smallVRPLIB = `NAME : small
TYPE : VRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 1 1
DEMAND_SECTION
1 0
2 4
3 5
TIME_WINDOW_SECTION
1 0 100
2 10 20
3 0 50
DEPOT_SECTION
1
-1
EOF
`

func sample(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("../../testdata", name))
	require.NoError(tb, err)
	return string(data)
}

func mustRead(tb testing.TB, text string) *File {
	tb.Helper()
	f, err := Read(strings.NewReader(text), Options{})
	require.NoError(tb, err)
	return f
}

// edited replaces text, given as pairs of old and new, each of which must occur.
func edited(tb testing.TB, text string, pairs ...string) string {
	tb.Helper()
	for i := 0; i < len(pairs); i += 2 {
		require.Contains(tb, text, pairs[i])
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return text
}

// refusal is an edit that spoils a file, and what the error must say.
type refusal struct {
	old, spoilt string
	line        int
	cause       string
}

func readInstance(text string) error {
	_, err := Read(strings.NewReader(text), Options{})
	return err
}

func assertRefusals(t *testing.T, text string, read func(string) error, refusals []refusal) {
	t.Helper()
	require.NoError(t, read(text))
	for _, r := range refusals {
		t.Run(r.cause, func(t *testing.T) {
			var located *ParseError
			require.ErrorAs(t, read(edited(t, text, r.old, r.spoilt)), &located)
			assert.Contains(t, located.Error(), r.cause)
			assert.Equal(t, r.line, located.Line, located.Error())
		})
	}
}
