package robust

import (
	"fmt"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

// tolerableSize is how often a 5% test may reject a true null through the trend's bias before we warn.
const tolerableSize = 0.07

// Review implements method.Reviewer.
//
// The bands take the bias to be nothing. On a heaped outcome a straight trend is enough to break
// that, when the floor, the steps of x or a given bandwidth hold the window open.
func (p *Procedure) Review(settled method.Settled) {
	if len(p.model.Heaps) == 0 {
		return
	}
	var biases []float64
	for _, point := range settled.Points {
		if point.Reason == nil {
			biases = append(biases, driftBias(point)/settled.Law.SE[len(biases)])
		}
	}
	if !(infer.Size(biases, 0.05) > tolerableSize) {
		return
	}
	p.model.Warnings.Alarm(p.model.Named(message.Message{
		Code:     notice.SteepOutcome,
		Settings: []string{"method", "bandwidth"},
		Cause: fmt.Sprintf("%s is heaped, and moves so fast with %s that its trend alone bends the fitted curve within the window. "+
			"That can show an effect where there is none.", naming.Outcome, naming.Running),
		Remedy: "Use the honest method, which allows for it, or a narrower bandwidth.",
	}))
}

// driftBias returns the bias that the outcome's trend alone can give a point.
func driftBias(point fit.Point) (bias float64) {
	for _, part := range fit.Parts(point.Value) {
		if part.Swept() {
			bias += part.DriftBias()
		}
	}
	return bias
}
