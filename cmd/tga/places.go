package main

import "fmt"

type placesCmd struct {
	File string    `arg:"" help:"The instance, or - for standard input."`
	List listFlags `embed:"" group:"Order lists"`
}

func (*placesCmd) Help() string {
	return "They come in the order that --distances and --durations expect of a matrix without labels."
}

func (c *placesCmd) Run(con *console) error {
	in := instanceFlags{List: c.List, Fleet: fleetFlags{placesOnly: true}}
	f, err := in.load(con, c.File)
	if err != nil {
		return err
	}
	coordinates, err := f.OSRMCoordinates()
	if err == nil {
		_, err = fmt.Fprintln(con.stdout, coordinates)
	}
	return err
}
