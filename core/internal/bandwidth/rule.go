// Package bandwidth chooses the default procedure's bandwidths.
//
// The rule is Wang and Zhang's two-step plug-in, with sandwich variances, a
// penalty for noise in the estimated bias, and undersmoothing.
package bandwidth

import (
	"math"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
)

// Why no bandwidth was chosen.
var (
	ErrSparse = notice.Refuse(notice.NoBandwidth,
		"There are too few rows or distinct values to choose a bandwidth.", "Give one.", "bandwidth")
	ErrNoScatter = notice.Refuse(notice.NoBandwidth,
		"No grid point varies near the kink, so no bandwidth can be chosen.", "Give one.", "bandwidth")
)

// Rule chooses bandwidths for one sample, kernel and order.
type Rule struct {
	// Floor is 0 when the sample is too sparse to have one.
	Floor, Reach float64
	// Pilot is the bandwidth at which noise is measured.
	Pilot float64
	// Broken lets the pilot fits jump at the kink.
	Broken bool
	// Kept, if not nil, holds the pilots that do not depend on the outcome, for the next one.
	Kept map[[2]float64]*Pilot

	job    *job.Job
	rows   local.Rows
	kernel local.Kernel
	order  int
}

// New returns the rule for fits of order p.
func New(j *job.Job, rows local.Rows, kernel local.Kernel, p int) *Rule {
	r := &Rule{job: j, rows: rows, kernel: kernel, order: p}
	r.Floor, _ = Floor(rows.X, p)
	r.Reach = max(r.Floor, Reach(rows.X))
	r.Pilot = r.clamp(3.09 * RuleOfThumb(j, rows.X))
	return r
}

func (r *Rule) clamp(h float64) float64 { return max(r.Floor, min(h, r.Reach)) }

func (r *Rule) basis(order int) local.Basis { return local.Basis{Order: order, Broken: r.Broken} }

// Choose returns the bandwidth for an effect.
func (r *Rule) Choose(measure Measure) (float64, error) {
	if r.Floor == 0 {
		return 0, ErrSparse
	}
	p := r.order
	b, err := r.step(measure, p+1, r.basis(p).Limit(r.kernel).Bias(slopes), p+1, r.Reach)
	if err != nil {
		return 0, err
	}
	h, err := r.step(measure, p, slopes, 1, b)
	undersmoothing := math.Pow(float64(len(r.rows.X)), -Undersmoothing(p))
	return max(r.Floor, h*undersmoothing), err
}

// Undersmoothing is the u for which the rule multiplies the optimal bandwidth by n^−u, at order p.
func Undersmoothing(p int) float64 { return float64(p) / float64((2*p+3)*(p+3)) }

// step returns the bandwidth for the contrast g of the ν-th derivatives of an
// order-o fit, with the bias estimated at bandwidth b.
func (r *Rule) step(measure Measure, o int, g local.Curve, nu int, b float64) (float64, error) {
	noise, err := r.measure(measure, o, g, r.Pilot)
	if err != nil {
		return 0, err
	}
	bias, err := r.measure(measure, o+1, r.basis(o).Limit(r.kernel).Bias(g), b)
	if err != nil {
		return 0, err
	}
	// Lengths are in units of b, so that no power of a bandwidth can overflow.
	var sum, points float64
	for i := range noise {
		ratio := (bias[i].Value*bias[i].Value + bias[i].Variance) / (r.Pilot / b * noise[i].Variance)
		if ratio > 0 && !math.IsInf(ratio, 0) {
			sum += ratio
			points++
		}
	}
	if points == 0 {
		return 0, ErrNoScatter
	}
	return r.clamp(b * Optimal(o, nu, sum/points)), nil
}

func (r *Rule) measure(measure Measure, o int, g local.Curve, h float64) ([]Estimate, error) {
	key := [2]float64{float64(o), h} // each order has one contrast
	pilot := r.Kept[key]
	if pilot == nil {
		d, err := r.rows.Window(r.job, r.kernel, h).Design(r.basis(o))
		if err != nil {
			return nil, ErrSparse
		}
		pilot = newPilot(d, d.Contrast(g))
		if r.Kept != nil && (h == r.Pilot || h == r.Reach) {
			r.Kept[key] = pilot
		}
	}
	estimates, err := measure(pilot)
	if err != nil {
		return nil, ErrSparse
	}
	return estimates, nil
}
