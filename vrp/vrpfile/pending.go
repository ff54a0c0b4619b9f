package vrpfile

import (
	"io"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func isJSON(string) bool                               { return false }
func csvHeading(string) (rune, bool)                   { return 0, false }
func parseJSON(string) (*File, error)                  { return nil, ErrUnsupported }
func parseCSV(string, int, rune) (*File, error)        { return nil, ErrUnsupported }
func (f *File) parseJSONSolution(string) (Plan, error) { return Plan{}, ErrUnsupported }
func (f *File) schedule(vrp.Solution, vrp.Report) int  { return 0 }
func writeJSON(io.Writer, int) error                   { return ErrUnsupported }
func (f *File) writeCSV(io.Writer, int) error          { return ErrUnsupported }
func (f *File) writeGeoJSON(io.Writer, int) error      { return ErrUnsupported }
