package analysis

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
)

// FirstStage is the treatment's fitted kink. SE is 0 when the fit is exact.
type FirstStage struct {
	SlopeLeft, SlopeRight, Change, SE, F float64
	Plot                                 fit.Plot
}

func describeFirstStage(l *fit.Local, first *fit.FirstStage) *FirstStage {
	return &FirstStage{
		SlopeLeft: first.Slope(local.Left), SlopeRight: first.Slope(local.Right),
		Change: first.Change.Estimate, SE: first.SE, F: first.F(), Plot: l.Plot(l.Model.Sample.B),
	}
}
