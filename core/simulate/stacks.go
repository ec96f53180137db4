package simulate

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// These keep four methods on a hundred samples to seconds in a browser.
const (
	stackRows = 6000
	// The mean's interval does not depend on the draws, which serve only bands and p-values.
	stackDraws = 20
)

const stackLevel = 0.95

// Stacks is every method's intervals for the mean effect, on the same samples.
type Stacks struct {
	Truth   float64 `json:"truth"`
	Samples int     `json:"samples"`
	// Rows is the size of each sample, which may be less than was asked for.
	Rows    int     `json:"rows"`
	Methods []Stack `json:"methods"`
	// Reading says how the samples were drawn, and how many misses to expect.
	Reading string `json:"reading"`
}

// Stack is one method's intervals. A sample for which it gave none has no Shot.
type Stack struct {
	Method string `json:"method"`
	Title  string `json:"title"`
	Shots  []Shot `json:"shots"`
	Misses int    `json:"misses"`
	// Verdict counts the misses, and Reading gives the intervals' width.
	Verdict string `json:"verdict"`
	Reading string `json:"reading"`

	refusal string // why the first sample without an interval has none
}

// Shot is one sample's interval.
type Shot struct {
	// Sample counts from 1.
	Sample   int        `json:"sample"`
	Interval [2]float64 `json:"interval"`
	Missed   bool       `json:"missed"`

	bandwidth float64
}

// Stack estimates the mean effect by each method on so many samples. Each method chooses its
// own bandwidth, so k.Bandwidth is not used. Each k.Sample gives a set that shares no sample with another.
func (e Example) Stack(ctx context.Context, k Knobs, samples int) (*Stacks, error) {
	if samples < 1 || samples > 1000 {
		cause := fmt.Sprintf("The number of samples must be from 1 to 1,000, not %d.", samples)
		return nil, notice.Refuse(notice.OutOfRange, cause, "", "samples")
	}
	d := e.vary(k)
	s := &Stacks{Truth: k.Effect, Samples: samples, Rows: min(k.Rows, stackRows)}
	for _, m := range core.Methods() {
		s.Methods = append(s.Methods, Stack{Method: m.Name, Title: m.Title, Shots: []Shot{}})
	}
	// Progress counts samples, and leaves out the stages of each estimate.
	quiet := analysis.Brief(job.WithProgress(ctx, nil))
	return job.Run(ctx, func(j *job.Job) (*Stacks, error) {
		for i := range samples {
			j.Stage(fmt.Sprintf("Sample %d of %d", i+1, samples), float64(i+1)/float64(samples), 1)
			t, err := d.Sample(quiet, s.Rows, 1, k.Sample*samples+i)
			if err != nil {
				return nil, err
			}
			for m := range s.Methods {
				s.Methods[m].add(quiet, t, d.Spec(), i+1, s.Truth)
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		for m := range s.Methods {
			s.Methods[m].read(samples)
		}
		s.Reading = s.read(k.Rows)
		return s, nil
	})
}

func (s *Stack) add(ctx context.Context, t *table.Table, spec core.Spec, sample int, truth float64) {
	spec.Method = s.Method
	spec.Effects = []string{"mean"}
	spec.Level = stackLevel
	spec.Draws = stackDraws
	result, err := core.Estimate(ctx, t, spec)
	if err != nil {
		s.refuse(notice.ReasonOf(err).String())
		return
	}
	p := result.Effects[0].Points[0]
	if p.Interval == nil {
		s.refuse(p.Reason)
		return
	}
	shot := Shot{sample, *p.Interval, !covers(*p.Interval, truth), p.Bandwidth}
	s.Shots = append(s.Shots, shot)
	if shot.Missed {
		s.Misses++
	}
}

func (s *Stack) refuse(reason string) {
	if s.refusal == "" {
		s.refusal = reason
	}
}

func (s *Stack) read(samples int) {
	if len(s.Shots) == 0 {
		s.Verdict = "No intervals"
		s.Reading = "The first sample's reason: " + s.refusal
		return
	}
	var margins, bandwidths []float64
	for _, shot := range s.Shots {
		margins = append(margins, (shot.Interval[1]-shot.Interval[0])/2)
		bandwidths = append(bandwidths, shot.bandwidth)
	}
	s.Verdict = fmt.Sprintf("%d of %d miss", s.Misses, len(s.Shots))
	if s.Misses == 1 {
		s.Verdict += "es"
	}
	s.Reading = fmt.Sprintf("Median ± %s, at bandwidth %s.", words.Number(median(margins), 2), words.Number(median(bandwidths), 2))
	if without := samples - len(s.Shots); without > 0 {
		s.Reading += fmt.Sprintf(" %s gave no interval. The first one's reason: %s", words.Count(without, "sample"), s.refusal)
	}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func (s *Stacks) read(asked int) string {
	size := words.Count(s.Rows, "row")
	if s.Rows < asked {
		size += fmt.Sprintf(", lowered from %s to save time", words.Int(asked))
	}
	return fmt.Sprintf("Each sample has %s. Each method chooses its own bandwidth, whatever the slider says. "+
		"A %s interval should miss the true %s about %s times in %d, and chance alone seldom gives more than %d.",
		size, words.Percent(stackLevel), words.Number(s.Truth, 3), words.Number(float64(s.Samples)*(1-stackLevel), 2), s.Samples,
		mostMisses(s.Samples))
}

// mostMisses is the 97.5% quantile of the number of misses, for intervals that keep their level.
func mostMisses(samples int) int {
	misses := distuv.Binomial{N: float64(samples), P: 1 - stackLevel}
	most := 0
	for misses.CDF(float64(most)) < 0.975 {
		most++
	}
	return most
}
