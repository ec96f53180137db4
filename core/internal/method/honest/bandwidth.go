package honest

import (
	"cmp"
	"math"
	"slices"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/method/robust"
)

// widthStep is the ratio of neighbouring candidates. The interval's length is so flat
// at its minimum that the nearest one is within 0.1% of it.
const widthStep = 1.05

// A width is a bandwidth, with its kink's standard error for unit noise and its bias for unit curvature.
type width struct{ h, noise, bias float64 }

// cells are rows merged where their x differ by so little that they act as one.
type cells struct {
	local.Rows
	squares []float64 // of the weights
}

// cellShare of a row's distance from the kink is the width of its cell.
const cellShare = 0.01

func merge(j *job.Job, rows local.Rows) (c cells) {
	for lo, hi := 0, 0; lo < len(rows.X); lo = hi {
		first := rows.X[lo]
		var mass, moment, squares float64
		for ; hi < len(rows.X) && rows.X[hi]-first <= cellShare*math.Abs(first); hi++ {
			w := 1.0
			if rows.Weight != nil {
				w = rows.Weight[hi]
			}
			mass += w
			moment += w * (rows.X[hi] - first)
			squares += w * w
		}
		c.X = append(c.X, first+moment/mass)
		c.Weight = append(c.Weight, mass)
		c.squares = append(c.squares, squares)
		j.Tick(hi - lo)
	}
	return c
}

// at describes a bandwidth, and reports false if it allows no fit.
func (c cells) at(m *fit.Model, h float64) (width, bool) {
	d, err := c.Window(m.Job, m.Kernel, h).Design(local.Basis{Order: m.Spec.Order, Broken: m.Spec.Jump})
	if err != nil {
		return width{}, false
	}
	a := fit.KinkWeights(d)
	variance := 0.0
	for i, weight := range d.Cut(c.Weight) {
		perRow := a[i] / weight
		variance += perRow * perRow * c.squares[d.Lo+i]
	}
	return width{h, math.Sqrt(variance), worstBias(d.Window, a, m.Spec.Order)}, true
}

// candidates describes bandwidths from the reach down to the floor.
func candidates(m *fit.Model, rule *bandwidth.Rule) (widths []width) {
	c := merge(m.Job, m.Sample.Rows)
	for h := rule.Reach; ; h = max(h/widthStep, rule.Floor) {
		if w, ok := c.at(m, h); ok {
			widths = append(widths, w)
		}
		if h == rule.Floor {
			return widths
		}
	}
}

// A prospect is a point's standard error and bias, as multiples of a width's.
type prospect struct{ noise, bias float64 }

// outlook measures an effect's prospects at the deciles. The noise comes from one
// pilot fit, so that the bandwidth does not chase the residuals.
func (p *Procedure) outlook(e *effect.Effect) (prospects []prospect, _ error) {
	if known, ok := p.outlooks[e]; ok {
		return known, nil
	}
	// A window too small for the covariates or the clusters gives way to the widest.
	pilot := slices.MinFunc(p.widths, func(a, b width) int { return cmp.Compare(math.Abs(a.h-p.rule.Pilot), math.Abs(b.h-p.rule.Pilot)) })
	settled, err := p.tryPilot(e, pilot.h)
	if err != nil {
		pilot = p.widths[0]
		if settled, err = p.tryPilot(e, pilot.h); err != nil {
			return nil, err
		}
	}
	for k, estimate := range settled.Estimates {
		prospects = append(prospects, prospect{settled.Law.SE[k] / pilot.noise, estimate.Bias / pilot.bias})
	}
	p.outlooks[e] = prospects
	return prospects, nil
}

func (p *Procedure) tryPilot(e *effect.Effect, h float64) (_ method.Settled, err error) {
	if p.pilot == nil || p.pilot.Main().H != h {
		m := p.model.Quiet()
		m.Spec.Quantiles, m.Spec.Thresholds = fit.Deciles, nil
		m.Spec.Errors = "" // their kind moves no bandwidth
		pilot, err := robust.At(m, h)
		if err != nil {
			return method.Settled{}, err
		}
		p.pilot = pilot
	}
	p.pilot.Model().Heaps = p.model.Heaps // found after the mean's pilot
	return p.settle(p.pilot, e, 1)
}

// choose returns the bandwidth at which an effect's intervals are shortest on average.
func (p *Procedure) choose(e *effect.Effect, scale float64) (float64, error) {
	if len(p.widths) == 1 {
		return p.widths[0].h, nil
	}
	prospects, err := p.outlook(e)
	if err != nil {
		return 0, err
	}
	if len(prospects) == 0 && e != effect.Mean {
		return p.choose(effect.Mean, scale)
	}
	z := infer.Z(p.model.Spec.Level)
	best := p.widths[0].h
	shortest := math.Inf(1)
	for _, w := range p.widths {
		length := 0.0
		for _, point := range prospects {
			length += infer.Margin(point.noise*w.noise, scale*point.bias*w.bias, z)
		}
		if length < shortest {
			best, shortest = w.h, length
		}
	}
	return best, nil
}

// rates are both the bent one, since the window narrows for the bound whatever the curve does.
func rates(order int) (straight, bent float64) {
	_, bent = method.OptimalRates(order)
	return bent, bent
}
