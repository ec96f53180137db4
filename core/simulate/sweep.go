package simulate

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// A sweep fits one sample at many bandwidths, beside the same rows without their noise.
type sweep struct {
	model *fit.Model
	means []float64
}

func newSweep(j *job.Job, d Design, t *table.Table) (*sweep, error) {
	s, err := d.Spec().Complete()
	if err != nil {
		return nil, err
	}
	m, err := fit.New(j, t, spec.Spec(s), nil)
	if err != nil {
		return nil, err
	}
	means := make([]float64, len(m.Sample.X))
	for i, x := range m.Sample.X {
		means[i] = d.mean(x)
		j.Tick(8)
	}
	return &sweep{m, means}, nil
}

func (s *sweep) at(h float64) (Trial, error) {
	l, err := s.model.At(h)
	if err != nil {
		return Trial{}, err
	}
	kink := l.Kink(s.model.SlopeChange)
	effect := fit.Regress(l.Design, l.Column(s.model.Sample.Y)).Value(kink)
	se, err := s.model.SE(effect)
	margin := infer.Z(0.95) * se
	interval := [2]float64{effect.Estimate - margin, effect.Estimate + margin}
	return Trial{h, effect.Estimate, interval, l.Fit(l.Column(s.means)).Curve.Dot(kink)}, err
}
