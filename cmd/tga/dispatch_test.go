package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// replanning returns the arguments of the manual's worked example, and the output that it shows.
func replanning(t *testing.T) (line, output string) {
	t.Helper()
	page := strings.ReplaceAll(contentOf(t, "../../docs/dispatch.md"), "\r", "")
	match := regexp.MustCompile("(?s)```sh\ntga solve (.*?)```\n\n```text\n(.*?)```").FindStringSubmatch(page)
	require.NotNil(t, match)
	return strings.NewReplacer("\\\n", "", "testdata/", "../../testdata/").Replace(match[1]), match[2]
}

func TestTheManualsReplanning(t *testing.T) {
	line, output := replanning(t)
	r := succeeds(t, "", quickSolve(line)...)
	assert.Equal(t, output, r.stdout)
	assert.Contains(t, r.stderr, `planned afresh: "van2"`)
	assert.Contains(t, r.stderr, "1 customer unserved:\n  koepenick: cannot be reached in time")

	succeeds(t, "", "check", "../../testdata/dispatch/morning.csv", "../../testdata/dispatch/morning-plan.json",
		"--speed", "25", "--capacity", "50", "--fleet", "id=van1", "--fleet", "id=van2", "--fleet", "id=van3")
}

func TestLateStartedRouteIsReportedAndTheRestPlanned(t *testing.T) {
	line, _ := replanning(t)
	line = strings.NewReplacer("id=van1,", "id=van1,shift=09:45-17:00,", "--format text", "--format json").Replace(line)
	r := typed("", quickSolve(line)...)
	assert.Equal(t, exitInfeasible, r.code)
	assert.Regexp(t, `late by [\d.]+ at customer "moabit"`, r.stderr)
	assert.Len(t, answerIn(t, r).Unserved, 1)
}

func TestUnservedOrdersHaveTheirReasons(t *testing.T) {
	const list = "id,x,y,demand,latest,skills,prize\ndepot,0,0\nfar,900,0,1,100\nhuge,1,0,99\ncold,2,0,1,,fridge\n" +
		"near,3,0,8\nnext,4,0,8\ncheap,50,0,1,,,5\nworthy,3,1,1,,,50\n"
	const flags = " --capacity 10 --vehicles 1 --allow-unserved --format "
	want := map[string]string{
		"far": "cannot be reached in time", "huge": "too large for any vehicle", "cold": "no vehicle has the skill",
		"next": "no room left in the fleet", "cheap": "not worth its prize",
	}
	solved, got := succeeds(t, list, quickSolve("-"+flags+"json")...), map[string]string{}
	for _, left := range answerIn(t, solved).Unserved {
		got[left.ID] = left.Reason
	}
	assert.Equal(t, want, got)
	schedule := succeeds(t, list, quickSolve("-"+flags+"csv")...).stdout
	for id, reason := range want {
		assert.Contains(t, solved.stderr, id+": "+reason)
		assert.Regexp(t, `\n,,,`+id+`,+"?`+reason, schedule)
	}

	improved := succeeds(t, "Route #1: 2\n", "improve", lists+"three-unreachable.csv", "-", "--allow-unserved", "--device", "go")
	assert.Contains(t, improved.stderr, "3 customers unserved")
}
