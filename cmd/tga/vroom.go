package main

import (
	"errors"
	"io"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// asksForVROOM reads a command line that the parser may have refused.
func asksForVROOM(args []string) bool {
	at := slices.Index(args, "--format")
	return slices.Contains(args, "--format=vroom") || at >= 0 && at+1 < len(args) && args[at+1] == string(vrpfile.VROOM)
}

// answerFailure passes err on. If VROOM's form was asked for and there is no answer
// yet, it also puts err in the answer's place, unless that would destroy an input.
func (flags *outputFlags) answerFailure(con *console, err error, inputs ...string) error {
	if err == nil || flags.format() != vrpfile.VROOM || flags.delivered {
		return err
	}
	cause := err
	if isMisuse(err) {
		cause = &vrpfile.ParseError{Err: err} // for VROOM's code of an error in the input
	}
	fill := func(w io.Writer) error { return vrpfile.WriteVROOMError(w, cause) }
	precious := slices.ContainsFunc(inputs, func(input string) bool { return overwrites(flags.Output, input) })
	if isFile(flags.Output) && !precious && checkTextName(flags.Output) == nil && con.write(flags.Output, fill) == nil {
		return err
	}
	return errors.Join(err, fill(con.stdout))
}
