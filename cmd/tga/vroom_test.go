package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const vroomSample = "../../testdata/vroom.json"

type vroomReply struct {
	Code   *int
	Error  string
	Routes []struct{ Steps []struct{ Type string } }
}

func replyIn(t *testing.T, text string) (reply vroomReply) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &reply), text)
	require.NotNil(t, reply.Code)
	return reply
}

func TestVROOMRequestIsAnswered(t *testing.T) {
	const request = `{"vehicles": [{"id": 1, "start": [11.5, 48.1], "end": [11.5, 48.1]}], "jobs": [{"id": 7, "location": [11.5, 48.2]}]}`
	r := succeeds(t, request, quickSolve("- --format vroom")...)
	reply := replyIn(t, r.stdout)
	assert.Zero(t, *reply.Code)
	require.Len(t, reply.Routes, 1)
	assert.Len(t, reply.Routes[0].Steps, 3)
	assert.Contains(t, r.stderr, "great circle")
}

func TestErrorsTakeVROOMsForm(t *testing.T) {
	const request = `{"vehicles": [{"id": 1, "start": [11.5, 48.1], "breaks": [{"id": 1}]}], "jobs": []}`
	for line, cause := range map[string]string{
		"-": "breaks", "nowhere.json": "nowhere.json", cvrpSample: "this file is none",
		vroomSample + " --capacity 5": "its own vehicles", vroomSample + " --time soon": "positive time",
	} {
		r := typed(request, quickSolve(line+" --format vroom")...)
		assert.NotEqual(t, exitOK, r.code, line)
		reply := replyIn(t, r.stdout)
		assert.Equal(t, 2, *reply.Code, line)
		assert.Contains(t, reply.Error, cause)
	}

	path := filepath.Join(t.TempDir(), "answer.json")
	assert.Empty(t, typed(request, quickSolve("- --format vroom -o "+path)...).stdout)
	assert.Contains(t, replyIn(t, contentOf(t, path)).Error, "breaks")

	require.NoError(t, os.WriteFile(path, []byte(request), 0o600))
	assert.Contains(t, replyIn(t, typed("", quickSolve(path+" --format vroom -o "+path)...).stdout).Error, "breaks")
	assert.Equal(t, request, contentOf(t, path), "an error never replaces an input") //nolint:testifylint // byte for byte
}
