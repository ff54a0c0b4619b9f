package vrpfile

import (
	"bufio"
	"fmt"
	"io"

	"github.com/tensorvrp/tensorvrp/internal/atomicfile"
)

// WriteInstance writes f.Instance as [JSON], which holds any instance, or as
// [VRPLIB], which keeps no ids. What VRPLIB cannot state is refused with an error
// that wraps [ErrUnsupported].
func (f *File) WriteInstance(w io.Writer, format Format) error {
	err := f.Instance.Validate()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	switch format {
	case VRPLIB:
		err = writeVRPLIB(out, f.Instance)
	case JSON:
		err = f.writeJSONInstance(out)
	default:
		err = fmt.Errorf("writing an instance as %q is %w", format, ErrUnsupported)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// SaveInstance is [File.WriteInstance] to the named file, which is replaced
// atomically: after a failure it is as it was.
func (f *File) SaveInstance(path string, format Format) error {
	return atomicfile.Write(path, func(w io.Writer) error { return f.WriteInstance(w, format) })
}
