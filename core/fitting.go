package core

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/paper"
	"rkdlab/core/internal/robust"
	"rkdlab/core/internal/sample"
	"rkdlab/core/table"
)

// A procedure is one of the two methods.
type procedure interface {
	// Main returns the fits behind the mean effect.
	Main() *fit.Local
	Mean() (fit.Point, error)
	Quantiles(taus []float64) ([]fit.Point, error)
	Distribution(taus, thresholds []float64) ([]fit.Point, error)
	Lorenz(taus []float64) ([]fit.Point, error)
	Gini() (fit.Point, error)
	SD() (fit.Point, error)
	Transform(phi func(y, theta float64) float64, grid []float64) ([]fit.Point, error)
	Law(points []fit.Point) (infer.Law, error)
}

// fitted is all of a result that does not depend on the level or the draws.
type fitted struct {
	key        map[string][]string
	names      sample.Selection
	sample     Sample
	effects    []fittedEffect
	firstStage *FirstStage
	plot       Plot
	warnings   []notice.Warning
}

type fittedEffect struct {
	name    string
	hasGrid bool
	points  []fit.Point // without their influence values
	law     infer.Law   // of the points that are not withheld
	// estimates are those points' too.
	estimates []infer.Estimate

	elasticity *Elasticity
	weak       *ratio
}

// A fitter fits the effects of one spec.
type fitter struct {
	procedure
	model  *fit.Model
	spec   Spec
	custom []Custom
}

func newModel(j *job.Job, t *table.Table, s Spec) (*fit.Model, error) {
	return fit.New(j, t, sample.Selection{
		Outcome: s.Outcome, Running: s.Running, Treatment: s.Treatment, Cluster: s.Cluster, Weights: s.Weights,
		Covariates: s.Covariates, Where: s.Where, Kink: *s.Kink, Donut: s.Donut,
	}, fit.Settings{Kernel: s.Kernel, Order: s.Order, Bandwidth: s.Bandwidth, Jump: s.Jump, SlopeLeft: s.SlopeLeft, SlopeRight: s.SlopeRight})
}

func fitEffects(j *job.Job, t *table.Table, spec Spec, custom []Custom) (*fitted, error) {
	// Shares of the progress bar, and guesses of the passes over the rows in each stage.
	selected, chosen, done, passes := 0.15, 0.25, 0.95, 120
	if spec.Method == paperMethod {
		selected, chosen, done, passes = 0.02, 0.04, 0.4, 1500
	}
	j.Stage("Selecting rows", selected, 15*t.Rows)
	m, err := newModel(j, t, spec)
	if err != nil {
		return nil, err
	}
	if err := m.Check(); err != nil {
		return nil, err
	}
	j.Stage("Choosing the bandwidth", chosen, 15*len(m.X))
	f := &fitter{model: m, spec: spec, custom: custom}
	if spec.Method == paperMethod {
		f.procedure, err = paper.New(m)
	} else {
		f.procedure, err = robust.New(m)
	}
	if err != nil {
		return nil, err
	}
	main := f.Main()
	result := &fitted{names: m.Selection, sample: describeSample(t, m, main), plot: plot(main, m.Y)}
	var first *fit.FirstStage
	if m.B != nil {
		if first, err = main.FirstStage(); err != nil {
			return nil, err
		}
		if err := first.Review(); err != nil {
			return nil, err
		}
		result.firstStage = describeFirstStage(m, main, first)
	}
	for i, name := range spec.Effects {
		j.Stage("Fitting the "+name+" effect", chosen+(done-chosen)*float64(i+1)/float64(len(spec.Effects)), passes*len(m.X))
		effect, err := f.effect(name, first)
		if err != nil {
			return nil, err
		}
		result.effects = append(result.effects, effect)
	}
	result.warnings = m.Warnings.Ranked()
	return result, nil
}

func describeSample(t *table.Table, m *fit.Model, main *fit.Local) Sample {
	described := Sample{Read: t.Rows, Used: len(m.X), Columns: m.Columns, Fitted: main.Len()}
	for _, control := range m.Controls {
		covariate := Covariate{Name: control.Name}
		if control.Codes != nil {
			covariate.Categories = len(control.Present(main.Lo, main.Hi))
		}
		described.Covariates = append(described.Covariates, covariate)
	}
	return described
}

func (f *fitter) effect(name string, first *fit.FirstStage) (e fittedEffect, err error) {
	warnings := f.model.Warnings
	warnings.Effect = name
	if len(f.spec.Covariates) > 0 && !isWald(name, f.custom) {
		warnings.Add(notice.NoCovariates, "Covariates adjust only the mean and distribution effects. They would change the meaning of the others, which are estimated without them.")
	}
	if name != "mean" {
		f.model.WarnIfCells()
	}
	e.name = name
	if e.points, e.hasGrid, err = f.points(name); err != nil {
		return e, err
	}
	if e.law, err = f.lawOfUsable(e.points); err != nil {
		return e, err
	}
	if e.estimates, err = f.estimates(e.points); err != nil {
		return e, err
	}
	if name == "mean" && e.points[0].Reason == "" {
		if e.elasticity, err = f.elasticity(e.points[0], first); err != nil {
			return e, err
		}
		if f.model.Fuzzy && first.Weak() {
			e.weak, err = newRatio(f.model, f.Main(), first)
		}
	}
	for i, p := range e.points {
		e.points[i].Value, e.points[i].Baseline = influence.Known(p.Value.Estimate), influence.Known(p.Baseline.Estimate)
		e.points[i].Rivals = nil
	}
	return e, err
}

// estimates returns the values of the points that are not withheld, with their rivals.
func (f *fitter) estimates(points []fit.Point) (estimates []infer.Estimate, _ error) {
	for _, p := range points {
		if p.Reason != "" {
			continue
		}
		estimate := infer.Estimate{Value: p.Value.Estimate}
		for _, rival := range p.Rivals {
			se, err := f.model.SE(rival)
			if err != nil {
				return nil, err
			}
			estimate.Rivals = append(estimate.Rivals, infer.Rival{Value: rival.Estimate, SE: se})
		}
		estimates = append(estimates, estimate)
	}
	return estimates, nil
}

// points estimates an effect by name.
func (f *fitter) points(name string) (points []fit.Point, hasGrid bool, err error) {
	var single fit.Point
	switch name {
	case "quantile":
		points, err = f.Quantiles(f.spec.Quantiles)
	case "distribution":
		points, err = f.Distribution(f.spec.Quantiles, f.spec.Thresholds)
	case "lorenz":
		points, err = f.Lorenz(f.spec.Quantiles)
	case "mean":
		single, err = f.Mean()
	case "gini":
		single, err = f.Gini()
	case "sd":
		single, err = f.SD()
	case "iqr":
		var quartiles []fit.Point
		if quartiles, err = f.Quantiles([]float64{0.25, 0.75}); err == nil {
			single = fit.IQR(quartiles[0], quartiles[1])
		}
	default:
		return findCustom(name, f.custom).estimate(f)
	}
	if points == nil {
		return []fit.Point{single}, false, err
	}
	return points, true, err
}

// lawOfUsable withholds the points that have no finite estimate and real
// standard error, and returns the law of the rest.
func (f *fitter) lawOfUsable(points []fit.Point) (infer.Law, error) {
	for {
		var usable []fit.Point
		var positions []int
		for i, p := range points {
			if p.Reason == "" && !isFinite(p.Value.Estimate) {
				points[i].Reason = "The estimate is not a finite number here."
			} else if p.Reason == "" {
				usable, positions = append(usable, p), append(positions, i)
			}
		}
		if len(usable) == 0 {
			return infer.Law{}, nil
		}
		law, err := f.Law(usable)
		if err != nil {
			return law, err
		}
		settled := true
		for k, se := range law.SE {
			if !isFinite(se) {
				points[positions[k]].Reason, settled = "The standard error overflows: rescale the outcome or the running variable.", false
			} else if !(se > usable[k].Noise) {
				points[positions[k]].Reason, settled = fit.NoScatter, false
			}
		}
		if settled {
			return law, nil
		}
	}
}
