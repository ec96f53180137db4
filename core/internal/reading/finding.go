package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A reader words one effect of a result, which is already per step.
type reader struct {
	Names
	result  *core.Result
	effect  core.Effect
	kind    *effect.Effect
	feature string
}

func newReader(r *core.Result, e core.Effect) reader {
	n := NamesOf(r)
	kind := effect.Lookup(e.Name)
	return reader{n, r, e, kind, effect.Fill(kind.Words.Feature, n.Outcome.Quoted())}
}

// read says what an effect shows, and then what qualifies that. It claims no effect where the band covers zero.
func (d reader) read() (finding string, caveats []string) {
	r := d.result
	e := d.effect
	switch {
	case e.Tests.Significance == nil:
		return "The effect on " + d.feature + " is withheld.", []string{e.Points[0].Reason, readLogs(r, e)}
	case e.AndersonRubin != nil && Warned(r, e, notice.WeakFirstStage):
		return d.weak(), []string{NoElasticity(e.ElasticityReason), Assumption("It", r, e)}
	case Warned(r, e, notice.WeakFirstStage):
		return "The first stage is too weak for a claim about " + d.feature + ", and the band may mislead.", nil
	case e.Points[0].At == nil:
		finding = Sentences(d.single(), readPercentage(r, e))
	default:
		finding, caveats = d.grid()
	}
	caveats = append(caveats, readAdjusted(r, e), d.power(), NoElasticity(e.ElasticityReason))
	if e.Elasticity != nil {
		caveats = append(caveats, fmt.Sprintf("The elasticity is estimated at %s (%s).",
			Number(e.Elasticity.Estimate), Between(e.Elasticity.Interval)))
	}
	if !d.kind.Linear && Warned(r, e, notice.HeapedOutcome) {
		caveats = append(caveats, cmp.Or(analysis.FindMethod(r.Spec.Method).OnHeaps, d.kind.Words.OnHeaps))
	}
	set := e.AndersonRubin
	if set != nil {
		caveats = append(caveats, fmt.Sprintf("The Anderson–Rubin set, which needs no linear approximation, %s.", d.set(set)))
	}
	return finding, append(caveats, readBound(r, e), readLogs(r, e))
}

// NoElasticity gives the reason for withholding an elasticity, if there is one.
func NoElasticity(reason string) string {
	if reason == "" {
		return ""
	}
	return "The elasticity is withheld: " + strings.ToLower(reason[:1]) + reason[1:]
}

// onShare reports whether the effect is on a share, as is that on the mean of a condition.
func (d reader) onShare() bool {
	outcome := d.Outcome.column
	node, err := formula.Parse(outcome, func(string) bool { return true })
	isCondition := err == nil && node.IsCondition() && !slices.Contains(d.result.Sample.Columns, outcome)
	return d.kind.Words.Share || d.kind.Average && isCondition
}

// figure spells an effect without its unit, and size with it.
func (d reader) figure(v float64) string {
	if d.onShare() {
		v *= 100
	}
	return Number(v)
}

func (d reader) size(v float64) string { return d.withUnit(d.figure(v)) }

func (d reader) withUnit(figure string) string {
	switch {
	case d.onShare() || d.kind.Words.InUnits && d.Outcome.Unit == "%":
		return Variable{Unit: "percentage points"}.Amount(figure)
	case d.kind.Words.InUnits:
		return d.Outcome.Amount(figure)
	}
	return figure
}

func (d reader) between(ends [2]float64) string {
	return d.figure(ends[0]) + " to " + d.figure(ends[1])
}

// forStep says what a size is for, where the sentence does not and it is not one unit.
func (d reader) forStep() string {
	if d.Step == 1 {
		return ""
	}
	return " " + d.Per()
}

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

func (d reader) single() string {
	p := d.effect.Points[0]
	feature := d.feature
	level := Percent(d.result.Spec.Level)
	if p.Corrected != nil { // the interval is around that one, and may not even hold the other
		feature += ", corrected for bias,"
	}
	direction := sign(p)
	if direction == 0 {
		return fmt.Sprintf("No effect on %s is detected: the estimate is %s, and its %s interval, %s, includes zero.",
			feature, d.size(centre(p))+d.forStep(), level, d.between(*p.Band))
	}
	return Sentences(fmt.Sprintf("At the kink, %s %s %s by %s (%s interval for the effect: %s).",
		d.cause(), verbs[direction], feature, d.size(float64(direction)*centre(p)), level, d.between(*p.Band)),
		meaning(d.effect, direction))
}

func (d reader) set(set *core.ConfidenceSet) string {
	between := d.between(shownEnds(nil, set))
	if isUnbounded(set) {
		return "holds " + spellSet(set, between)
	}
	return "runs from " + between
}

func (d reader) weak() string {
	return fmt.Sprintf("The first stage is weak, so the estimate of %s for %s and its interval may mislead. "+
		"The %s Anderson–Rubin set, which allows for that, %s.",
		d.size(*d.effect.Points[0].Estimate)+d.forStep(), d.feature, Percent(d.result.Spec.Level), d.set(d.effect.AndersonRubin))
}

func (d reader) grid() (finding string, caveats []string) {
	e := d.effect
	level := Percent(d.result.Spec.Level)
	var clauses, spans []string
	direction := 0
	for _, sign := range []int{1, -1} {
		at := places(e, sign)
		if at != "" {
			clauses = append(clauses, verbs[sign]+" "+d.sizes(sign))
			direction = sign
			spans = append(spans, map[int]string{1: "above", -1: "below"}[sign]+" zero at "+at)
		}
	}
	if len(clauses) == 0 {
		return fmt.Sprintf("No effect on %s is detected: the %s band includes zero at every point shown.", d.feature, level), nil
	}
	finding = "At the kink, " + d.cause() + " " + strings.Join(clauses, ", and ") + "."
	if len(clauses) == 1 {
		finding = Sentences(finding, meaning(e, direction))
	}
	caveats = []string{"The " + level + " band lies " + strings.Join(spans, ", and ") + "."}
	if partlyZero(e) {
		caveats[0] += " Elsewhere it includes zero."
	}
	test := e.Tests.Homogeneity
	if d.kind.Located && test != nil && test.P > 1-d.result.Spec.Level {
		caveats = append(caveats, "The data do not show that its size differs between quantiles ("+words.P(test.P)+").")
	}
	return finding, caveats
}

func partlyZero(e core.Effect) bool {
	return slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Band != nil && sign(p) == 0 })
}

// sizes gives the first and last effects with a sign. Those on shares fade at both ends, so it gives their largest.
func (d reader) sizes(direction int) string {
	w := d.kind.Words
	points := slices.DeleteFunc(slices.Clone(d.effect.Points), func(p core.Point) bool { return sign(p) != direction })
	magnitude := func(p core.Point) float64 { return math.Abs(*p.Estimate) }
	first := points[0]
	more := ""
	last := points[len(points)-1]
	switch {
	case len(points) == 1:
	case w.Share:
		first = slices.MaxFunc(points, func(a, b core.Point) int { return cmp.Compare(magnitude(a), magnitude(b)) })
		more = ", its largest such change"
	default:
		more = " and " + d.size(magnitude(last)) + " at " + Place(w, *last.At)
	}
	at := Place(w, *first.At)
	if w.AtValues {
		at = d.Outcome.Amount(at)
	}
	return strings.NewReplacer("{y}", d.Outcome.Quoted(), "{at}", at, "{size}", d.size(magnitude(first))).Replace(w.At) + more
}

// places lists the points whose band has a sign, with runs of three or more as ranges.
func places(e core.Effect, direction int) string {
	name := func(p core.Point) string { return Place(effect.Lookup(e.Name).Words, *p.At) }
	var items []string
	for start := 0; start < len(e.Points); {
		end := start
		for end < len(e.Points) && sign(e.Points[end]) == direction {
			end++
		}
		run := e.Points[start:end]
		if len(run) >= 3 {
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
