package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress is a bar on standard error. It shows nothing unless that is a terminal.
type progress struct {
	bar   *progressbar.ProgressBar
	shown time.Time
}

const progressSteps = 1000

func newProgress(con *console) *progress {
	file, ok := con.stderr.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return &progress{}
	}
	return &progress{bar: progressbar.NewOptions(progressSteps,
		progressbar.OptionSetWriter(file),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(),
	)}
}

// show sets the bar to a fraction from 0 to 1, with a few words beside it.
func (p *progress) show(done float64, words string) {
	if p.bar == nil || time.Since(p.shown) < 100*time.Millisecond {
		return
	}
	p.shown = time.Now()
	p.bar.Describe(words)
	_ = p.bar.Set(min(int(done*progressSteps), progressSteps-1)) // a full bar stops listening
}

// close wipes the bar from the screen.
func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
