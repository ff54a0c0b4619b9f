//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func TestFailureLeavesNoTrace(t *testing.T) {
	dir, broken := t.TempDir(), errors.New("broken")
	path := filepath.Join(dir, "out")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	require.NoError(t, Probe(path))
	require.ErrorIs(t, Write(path, func(w io.Writer) error { return errors.Join(writeNew(w), broken) }), broken)
	assert.Equal(t, "old", content(t, path))
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(path, link))
	require.NoError(t, Write(link, writeNew))
	assert.Equal(t, "new", content(t, path))
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestLinkToANewFileSurvives(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.Symlink("out", filepath.Join(dir, "link")))
	require.NoError(t, Write(filepath.Join(dir, "link"), writeNew))
	assert.Equal(t, "new", content(t, filepath.Join(dir, "out")))
}

func TestPipeIsWrittenTo(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, Write("/dev/fd/"+strconv.Itoa(int(w.Fd())), writeNew))
	require.NoError(t, w.Close())
	data, err := io.ReadAll(r)
	require.NoError(t, errors.Join(err, r.Close()))
	assert.Equal(t, "new", string(data))
}

func TestProbe(t *testing.T) {
	dir := t.TempDir()
	locked, lost := filepath.Join(dir, "locked"), filepath.Join(dir, "no", "out")
	require.NoError(t, os.WriteFile(locked, nil, 0o400))
	require.ErrorIs(t, Probe(locked), fs.ErrPermission)
	require.ErrorContains(t, Probe(dir), "folder")
	assert.EqualError(t, Probe(lost), "cannot write "+lost+": no such file or directory")
}
