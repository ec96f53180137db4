package robust

import (
	"fmt"
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// tolerableBias, in standard errors, turns a 5% test into one of 7% or 8%.
const tolerableBias = 0.4

// Review implements method.Reviewer.
//
// The bands take the bias to be nothing. On a heaped outcome a straight trend is enough to break
// that, when the floor, the steps of x or a given bandwidth hold the window open.
func (p *Procedure) Review(settled method.Settled) {
	if len(p.model.Heaps) == 0 {
		return
	}
	var squares float64
	k := 0
	for _, point := range settled.Points {
		if point.Reason == nil {
			ratio := driftBias(point) / settled.Law.SE[k]
			squares += ratio * ratio
			k++
		}
	}
	if k == 0 || !(math.Sqrt(squares/float64(k)) > tolerableBias) {
		return
	}
	s := p.model.Spec
	p.model.Warnings.Alarm(message.Message{
		Code:     notice.SteepOutcome,
		Settings: []string{"method", "bandwidth"},
		Cause: fmt.Sprintf("%s is heaped, and moves so fast with %s that its trend alone bends the fitted curve within the window. "+
			"That can show an effect where there is none.", words.Quote(s.Outcome), words.Quote(s.Running)),
		Remedy: "Use the honest method, which allows for it, or a narrower bandwidth.",
	})
}

// driftBias returns the bias that the outcome's trend alone gives a point.
func driftBias(point fit.Point) (bias float64) {
	for _, part := range fit.Parts(point.Value) {
		if !part.Swept() {
			continue
		}
		for _, piece := range part.Pieces {
			bias += piece.Weight * part.Window.DriftBias(piece.Shape)
		}
	}
	return bias
}
