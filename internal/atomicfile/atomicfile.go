// Package atomicfile replaces files so that a reader, or a crash, finds either
// all of the old content or all of the new.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. It follows symbolic
// links and keeps permissions. A device or a pipe cannot be replaced, and is
// written to.
func Write(path string, fill func(io.Writer) error) error {
	target, existing, err := resolve(path)
	if err != nil {
		return failed(path, err)
	}
	if isStream(existing) {
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return failed(path, err)
		}
		return failed(path, errors.Join(fill(stream), stream.Close()))
	}
	draft, err := createBeside(target)
	if err != nil {
		return failed(path, err)
	}
	if existing != nil {
		_ = draft.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	if err = fill(draft); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return failed(path, err)
}

// Probe reports what would stop [Write], and changes nothing.
func Probe(path string) error {
	target, existing, err := resolve(path)
	if err != nil || isStream(existing) {
		return failed(path, err)
	}
	draft, err := createBeside(target)
	if err != nil {
		return failed(path, err)
	}
	return failed(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

func isStream(info fs.FileInfo) bool { return info != nil && !info.Mode().IsRegular() }

// resolve returns the file that path leads to, and nil if it does not exist yet.
func resolve(path string) (target string, existing fs.FileInfo, err error) {
	existing, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil, nil //nolint:nilerr // it is no link, but a new file
		}
		if !filepath.IsAbs(link) {
			dir, _ := filepath.Split(path) // not cleaned: the folder may be a link too
			link = dir + link
		}
		return resolve(link)
	case err != nil:
		return "", nil, err
	case existing.IsDir():
		return "", nil, errors.New("it is a folder")
	case isStream(existing):
		return path, existing, nil
	case existing.Mode().Perm()&0o222 == 0:
		return "", nil, fs.ErrPermission // a rename would ignore that it is read-only
	}
	target, err = filepath.EvalSymlinks(path)
	return target, existing, err
}

// createBeside does not use os.CreateTemp, whose files only their owner can read.
func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), ".tga-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// failed names the user's path in place of the draft's.
func failed(path string, err error) error {
	if err == nil {
		return nil
	}
	var inner *fs.PathError
	if errors.As(err, &inner) {
		err = inner.Err
	}
	return &fs.PathError{Op: "cannot write", Path: path, Err: err}
}
