package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scripts/record-release.sh copies this file into a release, and sets the variable to the file to write.
func TestReleasedCommandLinesStillParse(t *testing.T) {
	parser, err := kong.New(&commands{}, kong.Name("tga"))
	require.NoError(t, err)
	accepted := acceptedBy(parser.Model.Node, "tga")
	if record := os.Getenv("TENSORVRP_RECORD_FLAGS"); record != "" {
		require.NoError(t, os.WriteFile(record, []byte(strings.Join(accepted, "\n")+"\n"), 0o600))
		return
	}
	lists, err := filepath.Glob("../../testdata/releases/*/flags.txt")
	require.NoError(t, err)
	require.NotEmpty(t, lists)
	for _, list := range lists {
		text, err := os.ReadFile(list)
		require.NoError(t, err)
		for line := range strings.Lines(string(text)) {
			assert.True(t, slices.Contains(accepted, strings.TrimSpace(line)), "%s has lost: %s", list, line)
		}
	}
}

// acceptedBy lists, a line for each, what a command and those under it accept.
func acceptedBy(command *kong.Node, path string) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, path+" "+fmt.Sprintf(format, args...)) }
	required := 0
	for _, argument := range command.Positional {
		if argument.Required {
			required++
		}
	}
	for count := required; count <= len(command.Positional); count++ {
		add("with arguments: %d", count)
	}
	if last := len(command.Positional) - 1; last >= 0 && command.Positional[last].IsCumulative() {
		add("with more arguments")
	}
	if command.DefaultCmd != nil {
		add("means %s", command.DefaultCmd.Name)
	}
	for _, flag := range slices.Concat(command.AllFlags(false)...) {
		for _, name := range append([]string{flag.Name}, flag.Aliases...) {
			if flag.IsBool() {
				add("--%s", name)
			} else {
				add("--%s VALUE", name)
			}
			if flag.Short != 0 {
				add("-%c means --%s", flag.Short, name)
			}
			for value := range strings.FieldsFuncSeq(flag.Enum, func(r rune) bool { return r == ',' }) {
				add("--%s %s", name, strings.TrimSpace(value))
			}
		}
	}
	for _, child := range command.Children {
		for _, name := range append([]string{child.Name}, child.Aliases...) {
			lines = append(lines, acceptedBy(child, path+" "+name)...)
		}
	}
	return lines
}
