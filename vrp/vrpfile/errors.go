package vrpfile

import (
	"errors"
	"fmt"
)

// Limits on what is read. They are checked before memory is set aside.
const (
	MaxBytes    = 1 << 30   // of one file, after decompression
	MaxNodes    = 2_000_000 // depots and customers together
	MaxVehicles = 1_000_000 // listed one by one
)

var (
	// ErrUnsupported marks a constraint or a format that the library does not handle.
	ErrUnsupported = errors.New("not supported")
	// ErrTooLarge marks input beyond [MaxBytes], [MaxNodes] or [MaxVehicles].
	ErrTooLarge = errors.New("too large")
)

// ParseError says where and why a file was refused. Every error from reading is
// one, except that a file which cannot be opened gives an [io/fs.PathError].
type ParseError struct {
	File string // empty if the input has no name
	Line int    // counted from one; zero if no one line is at fault
	Err  error
}

// Error gives the file, the line and the cause.
func (e *ParseError) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s, line %d: %v", e.File, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

func errorAt(line int, format string, args ...any) error {
	return &ParseError{Line: line, Err: fmt.Errorf(format, args...)}
}

// inFile makes err a ParseError that carries the file's name.
func inFile(name string, err error) error {
	var located *ParseError
	if !errors.As(err, &located) {
		located = &ParseError{Err: err}
	}
	located.File = name
	return located
}

func unsupported(line int, name, constraint string) error {
	return errorAt(line, "%s asks for %s, which are %w", name, constraint, ErrUnsupported)
}

func tooManyNodes(line int) error {
	return errorAt(line, "%w: the limit is %d nodes", ErrTooLarge, MaxNodes)
}

// quote shows a piece of input in a message, cut to a readable length.
func quote(text string) string {
	const most = 40
	if len(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return fmt.Sprintf("%q", text)
}
