// Tga solves vehicle-routing problems, and checks and draws their solutions.
//
// Run "tga --help" for the commands; docs/command.md describes them.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

// commands is the command line. Each Run method may take a context.Context and a *console.
type commands struct {
	Solve    solveCmd    `cmd:"" help:"Find good routes for an instance."`
	Improve  improveCmd  `cmd:"" help:"Descend from a solution until no move improves it."`
	Check    checkCmd    `cmd:"" help:"Drive a solution stop by stop, and report its cost and violations."`
	Plot     plotCmd     `cmd:"" help:"Draw an instance, or a solution of it."`
	Places   placesCmd   `cmd:"" help:"Print the places as lon,lat;lon,lat, to ask an OSRM server for their matrix."`
	Generate generateCmd `cmd:"" help:"Make a random instance."`
	Devices  devicesCmd  `cmd:"" help:"List the devices that --device can name."`
	Bench    benchCmd    `cmd:"" help:"Measure speed and quality, and draw the curves."`

	Version kong.VersionFlag `help:"Print the version."`
}

// The exit codes.
const (
	exitOK         = 0
	exitFailed     = 1
	exitUsage      = 2
	exitInfeasible = 3
)

var errInfeasible = errors.New("infeasible")

// usageError is a mistake in the command line that the parser cannot see.
type usageError struct{ error }

func misuse(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// console is the process as a command sees it. Results go to stdout, all else to stderr.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	started        time.Time
	stdinUsed      bool
}

// sayf writes a line to stderr.
func (c *console) sayf(format string, args ...any) {
	_, _ = fmt.Fprintf(c.stderr, format+"\n", args...)
}

func (c *console) note(notes []string) {
	for _, note := range notes {
		c.sayf("note: %s", note)
	}
}

// fail ends with one line that says what went wrong. The customers whom no vehicle can serve come before it.
func (c *console) fail(err error) {
	cause := err.Error()
	if hopeless := (*vrp.HopelessError)(nil); errors.As(err, &hopeless) {
		if headline, customers, several := strings.Cut(cause, "\n"); several && len(hopeless.Customers) > 1 {
			cause = headline
			c.sayf("%s", customers)
		}
		cause += "; --allow-unserved plans the rest"
	}
	c.sayf("tga: %s", strings.ReplaceAll(cause, "\n", "; "))
}

func main() {
	con := &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, started: time.Now()}
	os.Exit(run(context.Background(), os.Args[1:], con))
}

func run(ctx context.Context, args []string, con *console) int {
	var answered bool // by --help or --version
	parser := kong.Must(&commands{},
		kong.Name("tga"),
		kong.Description("Solve vehicle-routing problems with tensor-based local search, on OpenCL or in pure Go."),
		kong.Vars{"version": fmt.Sprintf("tga %s (%s, %s/%s)", release(), runtime.Version(), runtime.GOOS, runtime.GOARCH)},
		kong.Writers(con.stdout, con.stderr),
		kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(con),
	)
	if len(args) == 0 {
		args = []string{"--help"}
	} else if args[0] == "help" {
		args = slices.Concat(args[1:], []string{"--help"})
	}
	command, err := parser.Parse(args)
	if answered {
		return exitOK
	}
	if err != nil {
		if asksForVROOM(args) {
			_ = vrpfile.WriteVROOMError(con.stdout, &vrpfile.ParseError{Err: err}) // the next line says it again
		}
		con.sayf("tga: %v (see --help)", err)
		return exitUsage
	}
	if err = command.Run(); err == nil {
		return exitOK
	}
	con.fail(err)
	switch {
	case errors.Is(err, errInfeasible):
		return exitInfeasible
	case isMisuse(err):
		return exitUsage
	}
	return exitFailed
}

func isMisuse(err error) bool {
	return errors.As(err, new(usageError)) || errors.Is(err, solve.ErrInvalidOptions) || errors.Is(err, tga.ErrInvalidArgument) ||
		errors.Is(err, vrpgen.ErrInvalidOptions) || errors.Is(err, vrpplot.ErrInvalidArgument)
}

// version is set by the linker for releases.
var version string

func release() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return info.Main.Version
	}
	return version
}

// interruptible returns a context that ends on Ctrl-C or SIGTERM. A second
// later signals kill again, but not at once: timeout(1) sends each of its own twice.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	return ctx, stop
}
