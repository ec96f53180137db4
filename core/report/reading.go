package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// read says in a sentence or two what an effect shows. It claims no effect where the band covers zero.
func read(r *core.Result, e core.Effect) string {
	s := r.Spec
	kind := effect.Lookup(e.Name)
	feature := effect.Fill(kind.Words.Feature, words.Quote(s.Outcome))
	cause := namesOf(r).cause()
	switch {
	case e.Tests.Significance == nil:
		return sentences("The effect on "+feature+" is withheld.", e.Points[0].Reason, readLogs(r, e))
	case e.AndersonRubin != nil && warned(r, e, notice.WeakFirstStage):
		return readWeak(r, e, feature)
	case warned(r, e, notice.WeakFirstStage):
		return "The first stage is too weak for a claim about " + feature + ", and the band may mislead."
	}
	reader := readGrid
	if e.Points[0].At == nil {
		reader = readSingle
	}
	text := reader(s, e, cause, feature)
	if !kind.Linear && warned(r, e, notice.HeapedOutcome) {
		text = sentences(text, cmp.Or(analysis.FindMethod(s.Method).OnHeaps, kind.Words.OnHeaps))
	}
	if set := e.AndersonRubin; set != nil {
		text += fmt.Sprintf(" The Anderson–Rubin set, which needs no linear approximation, %s.", describeSet(set))
	}
	return sentences(text, readPower(e), readBound(r, e), readLogs(r, e))
}

// concerns reports whether a warning is about an effect, alone or with all the others.
func concerns(w core.Warning, e core.Effect) bool {
	return len(w.Effects) == 0 || slices.Contains(w.Effects, e.Name)
}

func warned(r *core.Result, e core.Effect, code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w core.Warning) bool { return w.Code == code && concerns(w, e) })
}

func number(v float64) string { return words.Number(v, 3) }

func between(ends [2]float64) string { return number(ends[0]) + " to " + number(ends[1]) }

// sign is +1 or −1 where the band lies on one side of zero, and otherwise 0.
func sign(p core.Point) int {
	switch {
	case p.Band != nil && p.Band[0] > 0:
		return 1
	case p.Band != nil && p.Band[1] < 0:
		return -1
	}
	return 0
}

var verbs = map[int]string{1: "raises", -1: "lowers"}

// meaning says what a direction of the effect means, if that is not plain.
func meaning(e core.Effect, direction int) string {
	w := effect.Lookup(e.Name).Words
	if direction > 0 {
		return w.Rise
	}
	return w.Fall
}

// sentences joins those that are not empty.
func sentences(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

func readSingle(s core.Spec, e core.Effect, cause, feature string) (text string) {
	p := e.Points[0]
	estimate := *p.Estimate
	if p.Corrected != nil { // the interval is around that one, and may not even hold the other
		estimate = p.Corrected.Estimate
		feature += ", corrected for bias,"
	}
	if direction := sign(p); direction == 0 {
		text = fmt.Sprintf("No effect on %s is detected: the estimate is %s, and its %s interval, %s, includes zero.",
			feature, number(estimate), percent(s.Level), between(*p.Band))
	} else {
		text = fmt.Sprintf("At the kink, %s %s %s by %s (%s interval for the effect: %s).",
			cause, verbs[direction], feature, number(float64(direction)*estimate), percent(s.Level), between(*p.Band))
		text = sentences(text, meaning(e, direction))
	}
	if e.Elasticity != nil {
		text += fmt.Sprintf(" The elasticity is estimated at %s (%s).", number(e.Elasticity.Estimate), between(e.Elasticity.Interval))
	}
	return text
}

func describeSet(set *core.ConfidenceSet) string {
	switch set.Shape {
	case "between":
		return "runs from " + between(*set.Bounds)
	case "outside":
		return "holds every value outside " + between(*set.Bounds)
	}
	return "holds every value"
}

func readWeak(r *core.Result, e core.Effect, feature string) string {
	return sentences(fmt.Sprintf("The first stage is weak, so the estimate of %s for %s and its interval may mislead. The %s Anderson–Rubin set, which allows for that, %s.",
		number(*e.Points[0].Estimate), feature, percent(r.Spec.Level), describeSet(e.AndersonRubin)), readAssumption(r, e))
}

func readGrid(s core.Spec, e core.Effect, cause, feature string) string {
	w := effect.Lookup(e.Name).Words
	var clauses []string
	direction := 0
	for _, d := range []int{1, -1} {
		at := places(e, d)
		if at == "" {
			continue
		}
		object := w.At
		if strings.Contains(at, " ") {
			object = cmp.Or(w.AtSeveral, w.At)
		}
		object = strings.NewReplacer("{y}", words.Quote(s.Outcome), "{at}", at).Replace(object)
		clauses, direction = append(clauses, verbs[d]+" "+object), d
	}
	if len(clauses) == 0 {
		return fmt.Sprintf("No effect on %s is detected: the %s band includes zero at every point shown.", feature, percent(s.Level))
	}
	text := "At the kink, " + cause + " " + strings.Join(clauses, ", and ") + "."
	if len(clauses) == 1 {
		text = sentences(text, meaning(e, direction))
	}
	if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Band != nil && sign(p) == 0 }) {
		text += " Elsewhere the band includes zero."
	}
	return text
}

// places lists the points whose band has a sign, with runs of three or more as ranges.
func places(e core.Effect, direction int) string {
	name := func(p core.Point) string {
		if effect.Lookup(e.Name).Words.Percent {
			return percent(*p.At)
		}
		return words.Number(*p.At, 4)
	}
	var items []string
	for start := 0; start < len(e.Points); {
		end := start
		for end < len(e.Points) && sign(e.Points[end]) == direction {
			end++
		}
		if run := e.Points[start:end]; len(run) >= 3 {
			items = append(items, name(run[0])+" to "+name(run[len(run)-1]))
		} else {
			for _, p := range run {
				items = append(items, name(p))
			}
		}
		start = end + 1
	}
	return words.List(items, "and")
}
