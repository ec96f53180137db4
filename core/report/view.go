// Package report turns results into words and tables: plain-language readings,
// and text, CSV, LaTeX, HTML, Markdown and JSON. Users' text stays text in each.
package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// View is a Result in words, ready to show.
type View struct {
	// Summary says what was estimated, and from how many rows.
	Summary string `json:"summary"`
	// Settings gives those that the summary leaves out, and the release.
	Settings string `json:"settings"`
	// Window describes the fit in the Result's plot.
	Window     string       `json:"window"`
	FirstStage string       `json:"firstStage,omitempty"`
	Effects    []EffectView `json:"effects"`
	// Warnings are those that concern every effect, critical or not.
	Warnings []string `json:"warnings"`
	// Critical repeats the warnings that change the answer, to be shown first and apart.
	Critical []string `json:"critical"`
	// Calls ask rdrobust for the same numbers, under the cct method.
	Calls []Call `json:"calls,omitempty"`
	// Step is the units of the treatment that readings, rows and labels are for. A chart multiplies the Result's effects by it.
	Step float64 `json:"step"`
	// XLabel and YLabel are the scatter's axes, and TreatmentLabel the first stage's.
	XLabel         string `json:"xLabel"`
	YLabel         string `json:"yLabel"`
	TreatmentLabel string `json:"treatmentLabel,omitempty"`
	// AboutBand and AboutBandwidth answer "What is this?".
	AboutBand      string `json:"aboutBand"`
	AboutBandwidth string `json:"aboutBandwidth"`
	// Shift shows what the effects mean. It needs the distribution or the quantile effect.
	Shift *Shift `json:"shift,omitempty"`
	// Panels are those that its [Table] can have.
	Panels []Panel `json:"panels"`
	// FileName is a stem for its files, such as weeks-at-wage-4575.
	FileName string `json:"fileName"`
}

// EffectView is one effect in words.
type EffectView struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Reading is the Finding, followed by its Caveats.
	Reading string   `json:"reading"`
	Finding string   `json:"finding"`
	Caveats []string `json:"caveats"`
	// About answers "What is this?".
	About  string `json:"about,omitempty"`
	XLabel string `json:"xLabel"`
	YLabel string `json:"yLabel"`
	// Header and Rows are a table of the points. A bias-corrected point has two rows, named in the first column.
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
	Tests  []TestView `json:"tests"`
	// Window gives the bandwidth and the rows on each side.
	Window string `json:"window"`
	// Warnings are those that concern this effect, and the reasons for withheld points.
	Warnings []string `json:"warnings"`
}

// TestView is a null hypothesis and its p-value.
type TestView struct {
	Name string `json:"name"`
	Null string `json:"null"`
	P    string `json:"p"`
}

const (
	aboutBand = "The band is built to hold the true effects at all the points at once, in %s of samples. " +
		"It is wider than each point's own interval, so you may scan it for where it excludes zero."
	aboutBandwidth = "The bandwidth is how far from the kink rows are used. " +
		"A wider one has more rows and less noise, but is more likely to mistake a smooth curve for a kink."
)

// Describe puts a Result into words.
func Describe(r *core.Result) View {
	s := r.Spec
	n := namesOf(r)
	v := View{Summary: summarise(r), Settings: otherSettings(s, r.Version), Warnings: []string{}, Critical: []string{}}
	v.Step = n.step
	v.XLabel = n.running.axis()
	v.YLabel = n.outcome.axis()
	v.TreatmentLabel = n.treatment.axis()
	v.AboutBand = fmt.Sprintf(aboutBand, percent(s.Level))
	v.AboutBandwidth = aboutBandwidth
	v.Shift = describeShift(r)
	v.Panels = panelsOf(Alone(r))
	v.FileName = stem(s.Outcome, kinkStem(s))
	v.Window = fmt.Sprintf("Dots are means of neighbouring rows. The line is the fit behind the mean effect, within %s of the kink.", n.running.amount(number(r.Plot.Bandwidth)))
	if len(s.Covariates) > 0 {
		v.Window += " It holds the covariates at their means."
	}
	if f := r.FirstStage; f != nil {
		v.FirstStage = describeFirstStage(n.treatment, f)
	}
	for _, w := range r.Warnings {
		if w.Critical {
			v.Critical = append(v.Critical, w.Message)
		}
		if len(w.Effects) == 0 {
			v.Warnings = append(v.Warnings, w.Message)
		}
	}
	for _, e := range r.Effects {
		e = perStep(e, n.step)
		view := describeEffect(r, e)
		view.setReading(newReader(r, e).read())
		v.Effects = append(v.Effects, view)
	}
	v.Calls = rdrobustCalls(r)
	return v
}

// lesserWarnings are those that concern every effect and are not critical.
func (v View) lesserWarnings() []string {
	return slices.DeleteFunc(slices.Clone(v.Warnings), func(message string) bool { return slices.Contains(v.Critical, message) })
}

func (v *EffectView) setReading(finding string, caveats []string) {
	v.Finding = finding
	v.Caveats = nonEmpty(caveats)
	v.Reading = sentences(finding, sentences(caveats...))
}

// axesOf labels an effect's chart.
func axesOf(w effect.Words, n names) (x, y string) {
	x = effect.Fill(w.XLabel, n.outcome.name)
	y = effect.Fill(w.YLabel, n.outcome.name)
	if w.AtValues {
		x = n.outcome.withUnit(x)
	}
	if w.InUnits {
		y = n.outcome.withUnit(y)
	}
	return x, y + " " + n.per() + " of " + cmp.Or(n.treatment.name, "treatment")
}

// describeEffect gives all but the reading, of an effect that is already per step.
func describeEffect(r *core.Result, e core.Effect) EffectView {
	v := effect.Lookup(e.Name).Words
	s := r.Spec
	view := EffectView{
		Name: e.Name, Title: v.Title, About: v.About, Window: describeWindow(e), Tests: describeTests(r, e), Warnings: []string{},
	}
	view.XLabel, view.YLabel = axesOf(v, namesOf(r))
	view.Header = []string{v.Point, "Estimate", "SE", percent(s.Level) + " interval", percent(s.Level) + " band", "Bandwidth", "Rows left", "Rows right"}
	format := formatter(e)
	for _, w := range r.Warnings {
		if slices.Contains(w.Effects, e.Name) {
			view.Warnings = append(view.Warnings, w.Message)
		}
	}
	var reasons []string
	withheld := map[string][]string{}
	for _, p := range e.Points {
		row := []string{label(p), "withheld", "", "", "", words.Number(p.Bandwidth, 3), words.Int(p.Left), words.Int(p.Right)}
		if p.Estimate != nil {
			copy(row[1:], []string{format(*p.Estimate), format(*p.SE), bracketed(format, *p.Interval), bracketed(format, *p.Band)})
		} else {
			if withheld[p.Reason] == nil {
				reasons = append(reasons, p.Reason)
			}
			withheld[p.Reason] = append(withheld[p.Reason], label(p))
		}
		view.Rows = append(view.Rows, row)
	}
	for _, reason := range reasons {
		if len(withheld[reason]) < len(e.Points) { // otherwise the reading gives it
			view.Warnings = append(view.Warnings, "Withheld at "+words.List(withheld[reason], "and")+". "+reason)
		}
	}
	if isCorrected(e) {
		showCorrected(&view, e, s.Level)
	}
	return view
}

func percent(share float64) string { return words.Number(100*share, 6) + "%" }

func label(p core.Point) string {
	if p.At == nil {
		return ""
	}
	return words.Number(*p.At, 5)
}

// formatter gives all of an effect's numbers the decimals that show its smallest
// standard error to three digits, or to two when that would take over four decimals.
func formatter(e core.Effect) func(float64) string {
	least := math.Inf(1)
	for _, p := range e.Points {
		if p.SE != nil {
			least = min(least, *p.SE)
		}
	}
	return formatterFor(least)
}

func formatterFor(least float64) func(float64) string {
	return func(v float64) string {
		if least < 1e-7 || least > 1e9 {
			return strconv.FormatFloat(v, 'e', 3, 64)
		}
		decimals := max(0, 2-int(math.Floor(math.Log10(least))))
		if decimals > 4 {
			decimals--
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}

func describeWindow(e core.Effect) string {
	bandwidth, left, right := windowOf(e)
	return fmt.Sprintf("Bandwidth %s, with %s rows on the left and %s on the right.", bandwidth, left, right)
}

// windowOf spells an effect's bandwidth and rows, as ranges if its points differ.
func windowOf(e core.Effect) (bandwidth, left, right string) {
	byWidth := func(a, b core.Point) int { return cmp.Compare(a.Bandwidth, b.Bandwidth) }
	narrow := slices.MinFunc(e.Points, byWidth)
	wide := slices.MaxFunc(e.Points, byWidth)
	span := func(a, b string) string { return strings.Join(slices.Compact([]string{a, b}), " to ") }
	return span(words.Number(narrow.Bandwidth, 3), words.Number(wide.Bandwidth, 3)),
		span(words.Int(narrow.Left), words.Int(wide.Left)), span(words.Int(narrow.Right), words.Int(wide.Right))
}

var testNames = [4]string{"significance", "homogeneity", "nonnegative", "nonpositive"}

func testsOf(e core.Effect) [4]*core.Test {
	return [4]*core.Test{e.Tests.Significance, e.Tests.Homogeneity, e.Tests.Nonnegative, e.Tests.Nonpositive}
}

func describeTests(r *core.Result, e core.Effect) []TestView {
	nulls := [4]string{"The effect is zero everywhere", "The effect is the same everywhere", "The effect is nowhere negative", "The effect is nowhere positive"}
	if len(e.Points) == 1 {
		nulls = [4]string{"The effect is zero", "", "The effect is not negative", "The effect is not positive"}
	}
	views := []TestView{}
	for i, t := range testsOf(e) {
		if t != nil {
			views = append(views, TestView{testNames[i], nulls[i], words.P(t.P)})
		}
	}
	if p := adjustedP(r, e); p != nil {
		views = append(views, TestView{"adjusted", fmt.Sprintf("Zero, adjusted for %d effects", testedEffects(r)), words.P(*p)})
	}
	return views
}
