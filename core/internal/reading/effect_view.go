package reading

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// EffectView is one effect in words.
type EffectView struct {
	// Name is the effect's key, such as mean.
	Name  string `json:"name"`
	Title string `json:"title"`
	// Verdict is one short line, which respects the adjusted p-value and any critical warning.
	Verdict string `json:"verdict"`
	// Found marks a finding that survives adjustment and has no critical warning.
	Found bool `json:"found"`
	// Reading is the Finding, followed by its Caveats.
	Reading string `json:"reading"`
	// Finding says what the effect shows.
	Finding string `json:"finding"`
	// Caveats qualify the Finding.
	Caveats []string `json:"caveats"`
	// About answers "What is this?".
	About string `json:"about,omitempty"`
	// Caption opens its chart's caption. A difference has none.
	Caption string `json:"caption,omitempty"`
	// XLabel is its chart's horizontal axis.
	XLabel string `json:"xLabel"`
	// YLabel is its chart's vertical axis.
	YLabel string `json:"yLabel"`
	// Header tops the table of the points.
	Header []string `json:"header"`
	// Rows has one for each point. A bias-corrected point has two, named in the first column.
	Rows  [][]string `json:"rows"`
	Tests []TestView `json:"tests"`
	// Window gives the bandwidth and the rows on each side.
	Window string `json:"window"`
	// Warnings are those that concern this effect, and the reasons for withheld points.
	Warnings []string `json:"warnings"`
}

// TestView is a null hypothesis and its p-value.
type TestView struct {
	// Name is significance, homogeneity, nonnegative, nonpositive or adjusted.
	Name string `json:"name"`
	// Null states the hypothesis.
	Null string `json:"null"`
	// P is spelled, as in "p = 0.043".
	P string `json:"p"`
}

func (v *EffectView) setReading(finding string, caveats []string) {
	v.Finding = finding
	v.Caveats = NonEmpty(caveats)
	v.Reading = Sentences(finding, Sentences(caveats...))
}

// axesOf labels an effect's chart.
func axesOf(w effect.Words, n Names) (x, y string) {
	x = effect.Fill(w.XLabel, n.Outcome.Name)
	y = effect.Fill(w.YLabel, n.Outcome.Name)
	if w.AtValues {
		x = n.Outcome.withUnit(x)
	}
	if w.InUnits {
		y = n.Outcome.withUnit(y)
	}
	return x, y + " " + n.Per() + " of " + cmp.Or(n.Treatment.Name, "treatment")
}

// Axes name the running variable, the outcome and the mean effect in charts that have no Result.
type Axes struct {
	Running string `json:"running"`
	Outcome string `json:"outcome"`
	Mean    string `json:"mean"`
}

// AxesPerUnit gives a spec's axes, for effects per unit of the treatment whatever its step.
func AxesPerUnit(s core.Spec) Axes {
	s.Step = 0
	n := NamesOf(&core.Result{Spec: s})
	_, mean := axesOf(effect.Mean.Words, n)
	return Axes{Running: n.Running.axis(), Outcome: n.Outcome.axis(), Mean: mean}
}

// describeEffect gives all but the reading, of an effect that is already per step.
func describeEffect(r *core.Result, e core.Effect) EffectView {
	v := effect.Lookup(e.Name).Words
	s := r.Spec
	view := EffectView{
		Name: e.Name, Title: v.Title, About: v.About, Window: describeWindow(e), Tests: describeTests(r, e), Warnings: []string{},
	}
	view.XLabel, view.YLabel = axesOf(v, NamesOf(r))
	view.Header = []string{
		v.Point, "Estimate", "SE", Percent(s.Level) + " interval", Percent(s.Level) + " band", "Bandwidth", "Rows left", "Rows right",
	}
	format := Formatter(e)
	for _, w := range r.Warnings {
		if slices.Contains(w.Effects, e.Name) {
			view.Warnings = append(view.Warnings, w.Message)
		}
	}
	var reasons []string
	withheld := map[string][]string{}
	for _, p := range e.Points {
		row := []string{PointLabel(p), "withheld", "", "", "", words.Number(p.Bandwidth, 3), words.Int(p.Left), words.Int(p.Right)}
		if p.Estimate != nil {
			copy(row[1:], []string{format(*p.Estimate), format(*p.SE), Bracketed(format, *p.Interval), Bracketed(format, *p.Band)})
		} else {
			if withheld[p.Reason] == nil {
				reasons = append(reasons, p.Reason)
			}
			withheld[p.Reason] = append(withheld[p.Reason], PointLabel(p))
		}
		view.Rows = append(view.Rows, row)
	}
	for _, reason := range reasons {
		if len(withheld[reason]) < len(e.Points) { // otherwise the reading gives it
			view.Warnings = append(view.Warnings, "Withheld at "+words.List(withheld[reason], "and")+". "+reason)
		}
	}
	if IsCorrected(e) {
		showCorrected(&view, e, s.Level)
	}
	return view
}

func describeWindow(e core.Effect) string {
	bandwidth, left, right := WindowOf(e)
	return fmt.Sprintf("Bandwidth %s, with %s rows on the left and %s on the right.", bandwidth, left, right)
}

// WindowOf spells an effect's bandwidth and rows, as ranges if its points differ.
func WindowOf(e core.Effect) (bandwidth, left, right string) {
	byWidth := func(a, b core.Point) int { return cmp.Compare(a.Bandwidth, b.Bandwidth) }
	narrow := slices.MinFunc(e.Points, byWidth)
	wide := slices.MaxFunc(e.Points, byWidth)
	span := func(a, b string) string { return strings.Join(slices.Compact([]string{a, b}), " to ") }
	return span(words.Number(narrow.Bandwidth, 3), words.Number(wide.Bandwidth, 3)),
		span(words.Int(narrow.Left), words.Int(wide.Left)), span(words.Int(narrow.Right), words.Int(wide.Right))
}

// TestNames are the keys of an effect's tests.
var TestNames = [4]string{"significance", "homogeneity", "nonnegative", "nonpositive"}

// TestsOf returns an effect's tests in the order of [TestNames].
func TestsOf(e core.Effect) [4]*core.Test {
	return [4]*core.Test{e.Tests.Significance, e.Tests.Homogeneity, e.Tests.Nonnegative, e.Tests.Nonpositive}
}

func describeTests(r *core.Result, e core.Effect) []TestView {
	nulls := [4]string{
		"The effect is zero everywhere", "The effect is the same everywhere",
		"The effect is nowhere negative", "The effect is nowhere positive",
	}
	if len(e.Points) == 1 {
		nulls = [4]string{"The effect is zero", "", "The effect is not negative", "The effect is not positive"}
	}
	views := []TestView{}
	for i, t := range TestsOf(e) {
		if t != nil {
			views = append(views, TestView{TestNames[i], nulls[i], words.P(t.P)})
		}
	}
	p := AdjustedP(r, e)
	if p != nil {
		views = append(views, TestView{"adjusted", fmt.Sprintf("Zero, adjusted for %d effects", testedEffects(r)), words.P(*p)})
	}
	return views
}
