package reading

import (
	"fmt"
	"math"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/words"
)

// readLogs says what an effect means when the outcome or the treatment is a log.
func readLogs(r *core.Result, e core.Effect) string {
	kind := effect.Lookup(e.Name)
	outcome := formula.Scale(r.OutcomeScale)
	treatment := formula.Scale(r.TreatmentScale)
	var parts []string
	switch {
	case kind.Shares && outcome == formula.FromLog:
		parts = append(parts, "This describes shares of a formula with a log in it, which depend on the units of what is logged.")
	case kind.Shares && outcome.IsLog():
		parts = append(parts, "This describes shares of a log, which depend on the units of what is logged. "+
			"For inequality, use the outcome without the log.")
	case e.Tests.Significance == nil:
		return ""
	case kind.Average && outcome.IsLog():
		parts = append(parts, caveat(outcome, r.Spec.Outcome))
	case kind.Located && outcome.IsLog():
		parts = append(parts, "The outcome is a log, so an effect of 0.01 is a change of about 1%.", caveat(outcome, r.Spec.Outcome))
	}
	if treatment.IsLog() && e.Tests.Significance != nil {
		if !kind.Average || !outcome.IsLog() {
			parts = append(parts, "The treatment is a log, so 1% more of it has about "+shareOfStep(NamesOf(r).Step)+" the effect shown.")
		}
		parts = append(parts, caveat(treatment, r.Spec.Treatment))
	}
	if e.Elasticity != nil {
		parts = append(parts, namedLikeLog(outcome, r.Spec.Outcome), namedLikeLog(treatment, r.Spec.Treatment))
	}
	return Sentences(parts...)
}

// readPercentage restates the effect on a mean log. It is a derivative, so the rate is 100·Δ and not 100·(exp Δ − 1).
func readPercentage(r *core.Result, e core.Effect) string {
	n := NamesOf(r)
	p := e.Points[0]
	if !effect.Lookup(e.Name).Average || !n.Outcome.scale.IsLog() {
		return ""
	}
	factor := 100.0
	step := n.Per() + " of the treatment"
	if n.Treatment.scale.IsLog() {
		factor = 1 / n.Step
		step = "for 1% more of the treatment"
	}
	text := fmt.Sprintf("The outcome is a log, so the estimate is a change of about %s%% %s (%s%% to %s%%).",
		Number(factor*centre(p)), step, Number(factor*p.Band[0]), Number(factor*p.Band[1]))
	change := centre(p)
	if !n.Treatment.scale.IsLog() && math.Abs(change) > largeLogChange && math.Abs(change) < absurdLogChange {
		text += " Over the whole rise, that rate compounds to " + Number(100*math.Expm1(change)) + "%."
	}
	return text
}

// Between these sizes, a change in a log is no longer near the percentage, which is still worth giving.
const largeLogChange, absurdLogChange = 0.1, 3

// shareOfStep says how a change of 0.01 in a log compares with the step.
func shareOfStep(step float64) string {
	if step == 1 {
		return "a hundredth of"
	}
	return Number(0.01/step) + " times"
}

func caveat(scale formula.Scale, text string) string {
	if scale != formula.NearLog {
		return ""
	}
	return words.Quote(text) + " is close to a log only for large values. " +
		"With zeros or small ones, percentages and elasticities from it depend on the units."
}

// namedLikeLog notes a column whose name, such as log(y), suggests what its values cannot show.
func namedLikeLog(scale formula.Scale, name string) string {
	node, err := formula.Parse(name, func(string) bool { return true })
	if scale != formula.Level || err != nil || !node.Scale().IsLog() {
		return ""
	}
	return words.Quote(name) + " is a column of the file, which the elasticity takes as a level. " +
		"If it holds logs, ignore the elasticity, or take the log in a formula."
}
