// Package matrix crosses the settings with kinds of data, on designs in which the policy has no effect.
//
// A feature that is right alone can be wrong beside another. So every method and every
// setting that moves a number has a place here, and a test fails while one has none.
package matrix

import (
	"math"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
)

// Cell is one method on one design.
type Cell struct {
	Method  string
	Outcome Outcome
	Trend   Trend
	Running Running
	Extra   Extra
}

// Outcome records a latent value, which is in standard deviations from its centre at the kink.
type Outcome struct {
	Name   string
	record func(latent float64) float64
	// skewed noise is log-normal, with a steep lower edge.
	skewed bool
}

// Trend is the latent outcome's slope, in standard deviations for each unit of x. x runs from −1 to 1.
type Trend struct {
	Name  string
	Slope float64
}

// Running is continuous, or in so many steps on each side.
type Running struct {
	Name  string
	Steps float64
}

// Extra is a setting, with the feature of the data that calls for it.
type Extra struct {
	Name string
	data features
	set  func(*core.Spec)
}

// methods lists the methods that are meant for inference, and not for replicating a paper.
func methods() (names []string) {
	for _, m := range analysis.Methods {
		if !m.Replicates {
			names = append(names, m.Name)
		}
	}
	return names
}

// Outcomes lists the ways in which an outcome is recorded.
var Outcomes = []Outcome{
	{Name: "smooth", record: func(v float64) float64 { return 50 + 3*v }},
	{Name: "whole", record: whole},
	{Name: "capped", record: capped},
	{Name: "zeros", record: func(v float64) float64 { return 3 * max(v+0.7, 0) }},
	{Name: "0/1", record: func(v float64) float64 { return min(max(math.Ceil(v-0.5), 0), 1) }},
	{Name: "skewed", record: whole, skewed: true},
}

func whole(v float64) float64 { return math.Floor(50 + 3*v) }

// capped lets one row in 200 pass the cap, as exceptions do in real files. The value's far digits choose it.
func capped(v float64) float64 {
	if v > 0.7 && int(1e6*v)%200 == 0 {
		return 53
	}
	return 50 + 3*min(v, 0.7)
}

// Trends move the outcome by one and by ten standard deviations across the data.
var Trends = []Trend{{"gentle", 0.5}, {"steep", 5}}

// Runnings lists the kinds of running variable.
var Runnings = []Running{{"continuous", 0}, {"in steps", 15}}

// Extras lists the settings that are tried one at a time.
var Extras = []Extra{
	{"nothing more", features{}, func(*core.Spec) {}},
	{"clusters", features{unitRows: 5, unitReach: 0.1}, func(s *core.Spec) { s.Cluster = "unit" }},
	{"weights", features{}, func(s *core.Spec) { s.Weights = "weight" }},
	{"covariates", features{covariate: 0.6}, func(s *core.Spec) { s.Covariates = []string{"z"} }},
	{"nested categories", features{unitRows: 4, unitReach: 0.5}, nested},
	{"donut", features{}, func(s *core.Spec) { s.Donut = 0.05 }},
	{"jump", features{jump: 1}, func(s *core.Spec) { s.Jump = true }},
	{"fuzzy", features{}, func(s *core.Spec) {
		s.Treatment = "b"
		s.SlopeLeft = nil
		s.SlopeRight = nil
	}},
	{"hc1", features{}, func(s *core.Spec) { s.Errors = "hc1" }},
	{"hc1 with nested categories", features{unitRows: 4, unitReach: 0.5}, func(s *core.Spec) {
		nested(s)
		s.Errors = "hc1"
	}},
}

func nested(s *core.Spec) {
	s.Cluster = "unit"
	s.Covariates = []string{"factor(unit)"}
}

// Cells crosses every method, outcome, trend and extra. The kind of running variable alternates, so that it meets each of them too.
func Cells() (cells []Cell) {
	for _, method := range methods() {
		for o, outcome := range Outcomes {
			for t, trend := range Trends {
				for e, extra := range Extras {
					cells = append(cells, Cell{method, outcome, trend, Runnings[(o+t+e)%len(Runnings)], extra})
				}
			}
		}
	}
	return cells
}

// Choices returns the names of the cell's method, outcome, trend, running variable and extra.
func (c Cell) Choices() []string {
	return []string{c.Method, c.Outcome.Name, c.Trend.Name, c.Running.Name, c.Extra.Name}
}

func (c Cell) String() string { return strings.Join(c.Choices(), ", ") }

// Spec returns the spec that estimates the cell's samples, without effects.
func (c Cell) Spec() core.Spec {
	s := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Method: c.Method, Draws: 300}
	c.Extra.set(&s)
	return s
}

// Effects lists the effects that the cell's method and design can give.
func (c Cell) Effects() (names []string) {
	for _, e := range effect.BuiltIn {
		s := c.Spec()
		s.Effects = []string{e.Name}
		if _, err := s.Complete(); err == nil {
			names = append(names, e.Name)
		}
	}
	return names
}
