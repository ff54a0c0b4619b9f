// Record writes instances and solutions in every stored format into a folder, with the checker's verdicts.
// scripts/record-release.sh runs it inside a release, so it may use only what the first one exports.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/compat"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: record FOLDER INSTANCE...")
	}
	r := recorder{folder: os.Args[1]}
	for _, path := range os.Args[2:] {
		if err := r.record(path); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
	if err := os.WriteFile(filepath.Join(r.folder, compat.Verdicts), []byte(r.verdicts.String()), 0o600); err != nil {
		log.Fatal(err)
	}
}

type recorder struct {
	folder   string
	verdicts strings.Builder
}

var extensions = map[vrpfile.Format]string{vrpfile.JSON: ".json", vrpfile.VRPLIB: ".vrp", vrpfile.Sol: ".sol"}

func (r *recorder) record(path string) error {
	source, err := vrpfile.Load(path, vrpfile.Options{})
	if err != nil {
		return err
	}
	for _, format := range []vrpfile.Format{vrpfile.JSON, vrpfile.VRPLIB} {
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + extensions[format]
		err := source.SaveInstance(filepath.Join(r.folder, name), format)
		if errors.Is(err, vrpfile.ErrUnsupported) {
			continue
		}
		if err == nil {
			err = r.recordPlans(name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// recordPlans writes a good plan, and a bad one in which each type of vehicle takes its share of customers in one route.
func (r *recorder) recordPlans(instance string) error {
	f, err := vrpfile.Load(filepath.Join(r.folder, instance), vrpfile.Options{})
	if err != nil {
		return err
	}
	good, err := solve.Solve(context.Background(), f.Instance, solve.Options{Iterations: 2000, Threads: 1, Device: tga.Go})
	if err != nil {
		return err
	}
	bad := vrp.Solution{Routes: make([]vrp.Route, len(f.Instance.Fleet))}
	for customer := f.Instance.FirstCustomer(); customer < len(f.Instance.Nodes); customer++ {
		kind := customer % len(bad.Routes)
		bad.Routes[kind] = vrp.Route{Type: kind, Visits: append(bad.Routes[kind].Visits, customer)}
	}
	for _, format := range []vrpfile.Format{vrpfile.Sol, vrpfile.JSON} {
		for i, sol := range []vrp.Solution{good.Solution, bad} {
			name := instance + [...]string{".good", ".bad"}[i] + extensions[format]
			if err := r.recordPlan(f, instance, name, sol, format); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *recorder) recordPlan(f *vrpfile.File, instance, name string, sol vrp.Solution, format vrpfile.Format) error {
	verdict, err := compat.Verdict(f.Instance, sol)
	if err != nil {
		return err
	}
	fmt.Fprintf(&r.verdicts, "%s\t%s\t%s\n", instance, name, verdict)
	return f.SaveSolution(filepath.Join(r.folder, name), sol, format)
}
