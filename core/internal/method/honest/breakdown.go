package honest

import (
	"cmp"
	"slices"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/method"
)

// A trial is an effect's band at one bandwidth, for any scale.
type trial struct {
	estimates []infer.Estimate // with the bias at scale 1
	se        []float64
	critical  float64
}

func (p *Procedure) newTrial(settled method.Settled) trial {
	t := trial{estimates: slices.Clone(settled.Estimates), se: settled.Law.SE}
	if len(t.estimates) == 0 {
		return t
	}
	k := 0
	for _, point := range settled.Points {
		if point.Reason == nil {
			t.estimates[k].Bias = point.Bound.Unscaled
			k++
		}
	}
	s := p.model.Spec
	t.critical = settled.Law.Infer(p.model.Job, settled.Estimates, s.Level, s.Draws, *s.Seed).Critical
	return t
}

func (t trial) excludesZero(scale float64) bool {
	for k, e := range t.estimates {
		e.Bias *= scale
		if span := e.Span(t.se[k], t.critical); span[0] > 0 || span[1] < 0 {
			return true
		}
	}
	return false
}

// maxScale is the largest that a spec takes.
const maxScale = 1e6

// bisect returns the scale at which holds turns false, between one where it is true and one where it is not.
func bisect(low, high float64, holds func(scale float64) bool) float64 {
	for range 24 {
		if middle := (low + high) / 2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// limit returns the scale up to which this bandwidth's band excludes zero, as it does at from.
func (t trial) limit(from float64) float64 {
	high := max(2*from, 1)
	for high < maxScale && t.excludesZero(high) {
		high *= 2
	}
	return bisect(from, high, t.excludesZero)
}

// Breakdown implements method.Bounded.
//
// Each scale has its own bandwidth and so its own noise, and a far one may exclude
// zero by chance. The search therefore starts at the scale in use, and ends at the first change that it meets.
func (p *Procedure) Breakdown(e *effect.Effect, settled method.Settled) (_ *float64, err error) {
	scale := p.scale()
	own := p.newTrial(settled)
	trials := map[float64]trial{settled.Points[0].H: own}
	holds := func(scale float64) bool {
		h, failure := p.choose(e, scale)
		if err = cmp.Or(err, failure); err != nil {
			return false
		}
		if _, ok := trials[h]; !ok {
			// A window that allows no fit shows no effect.
			if settled, refusal := p.try(e, h, 1); refusal == nil {
				trials[h] = p.newTrial(settled)
			} else {
				trials[h] = trial{}
			}
		}
		return trials[h].excludesZero(scale)
	}
	var low, high float64
	if own.excludesZero(scale) {
		low, high = bracketAbove(scale, own.limit(scale), holds)
	} else {
		low, high = bracketBelow(scale, holds)
	}
	if high > maxScale {
		return nil, err
	}
	breakdown := bisect(low, high, holds)
	return &breakdown, err
}

// bracketAbove brackets the breakdown above a scale that holds, from a guess of it.
func bracketAbove(scale, guess float64, holds func(float64) bool) (low, high float64) {
	const step = 1.3
	if guess == 0 || !holds(guess) {
		for high = guess; high/step > max(scale, guess/1000); high /= step {
			if holds(high / step) {
				return high / step, high
			}
		}
		return scale, high
	}
	for low = guess; low < maxScale && holds(step*low); {
		low *= step
	}
	return low, step * low
}

// bracketBelow brackets the breakdown below a scale that fails. Both ends are 0 if none holds.
func bracketBelow(scale float64, holds func(float64) bool) (low, high float64) {
	high = scale
	for _, share := range []float64{1.0 / 3, 1.0 / 16, 0} {
		if holds(share * scale) {
			return share * scale, high
		}
		high = share * scale
	}
	return 0, 0
}
