package compat

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A list of what is allowed also stops the libraries for workbooks, plots and the command line, by whatever path.
func TestTheSolverLinksOnlyTheModulesThatItNeeds(t *testing.T) {
	const module = "github.com/tensorvrp/tensorvrp"
	allowed := []string{module, "github.com/ebitengine/purego", "golang.org/x/sys", "gonum.org/v1/gonum"}
	output, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}",
		module+"/tga", module+"/solve", module+"/vrp").Output()
	require.NoError(t, err)
	linked := strings.Fields(string(output))
	assert.Contains(t, linked, module)
	assert.Subset(t, allowed, linked)
}
