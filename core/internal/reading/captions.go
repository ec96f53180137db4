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

// Captions are sentences for the reader of a paper. A figure's caption joins those for what it shows.
type Captions struct {
	// Scatter opens the scatter's caption.
	Scatter string `json:"scatter"`
	// WithPolicy stands in its place when the policy has a panel beside the outcome's.
	WithPolicy string `json:"withPolicy"`
	// Intervals explains the bins' intervals.
	Intervals string `json:"intervals"`
	// Edges explains the window's edges.
	Edges string `json:"edges"`
	// Sample closes every caption, with the rows, the weights and the clusters.
	Sample string `json:"sample"`
}

func describeFigures(r *core.Result) Captions {
	n := NamesOf(r)
	scatter := fmt.Sprintf("The figure shows %s against %s, around the kink at %s.",
		n.Outcome.inSentence(), n.Running.inSentence(), spelledKink(r))
	panels := fmt.Sprintf("Panel A shows %s, and panel B %s, against %s around the kink at %s.",
		policySubject(r), n.Outcome.inSentence(), n.Running.inSentence(), spelledKink(r))
	return Captions{
		Scatter:    Sentences(scatter, scatterMarks(r)),
		WithPolicy: Sentences(panels, scatterMarks(r)),
		Intervals:  binIntervalsCaption(r),
		Edges:      "Dotted lines mark the edges of the estimation window.",
		Sample:     sampleCaption(r),
	}
}

// kinkDigits spells any kink that was typed in full.
const kinkDigits = 12

func spelledKink(r *core.Result) string {
	return NamesOf(r).Running.Amount(words.Number(*r.Spec.Kink, kinkDigits))
}

func policySubject(r *core.Result) string {
	name := NamesOf(r).Treatment.inSentence()
	if r.FirstStage == nil {
		return name + " as its stated slopes give it"
	}
	return name
}

// FitName is such as "local linear".
func FitName(order int) string {
	names := map[int]string{1: "local linear", 2: "local quadratic", 3: "local cubic"}
	return cmp.Or(names[order], fmt.Sprintf("local polynomial (order %d)", order))
}

func scatterMarks(r *core.Result) string {
	s := r.Spec
	dots := "Dots are means of bins of neighbouring observations."
	if r.Plot.Adjusted {
		dots = "Dots are means of bins of neighbouring observations, adjusted for " + covariateNames(r) + "."
	}
	lines := fmt.Sprintf("Lines are %s fits, with the %s kernel and a bandwidth of %s.",
		FitName(s.Order), s.Kernel, NamesOf(r).Running.Amount(Number(r.Plot.Bandwidth)))
	if r.Sample.Fitted > 0 {
		lines += " They rest on " + words.Count(r.Sample.Fitted, "observation") + "."
	}
	if r.Plot.Sharpest != nil {
		lines += " The dashed line is the most bent curve without a kink that the bound on curvature allows."
	}
	return Sentences(dots, lines)
}

func binIntervalsCaption(r *core.Result) string {
	text := "Bars are " + Percent(r.Spec.Level) + " confidence intervals for each bin's mean"
	if r.Plot.Adjusted {
		text += ", and take the adjustment for covariates as given"
	}
	if !slices.Contains(r.Plot.Intervals, nil) {
		return text + "."
	}
	causes := []string{"no variation"}
	if r.Spec.Cluster != "" {
		causes = append(causes, "one cluster")
	}
	if r.Plot.Adjusted {
		causes = append(causes, "too uncertain an adjustment")
	}
	return text + ". A bin with " + words.List(causes, "or") + " has none."
}

// labelled is a column's label in its file, or else its name.
func labelled(r *core.Result, column string) string {
	return Variable{column: column, Name: cmp.Or(r.Sample.Labels[column], column)}.inSentence()
}

// covariateNames lists numbers by name, and categories as fixed effects.
func covariateNames(r *core.Result) string {
	var names []string
	for _, c := range r.Sample.Covariates {
		if c.Categories > 0 {
			names = append(names, categoryName(r, c.Name)+" fixed effects")
		} else {
			names = append(names, labelled(r, c.Name))
		}
	}
	return words.List(names, "and")
}

// categoryName reads factor(state, year) as state-by-year.
func categoryName(r *core.Result, covariate string) string {
	var parts []string
	for _, argument := range factorsOf(r.Sample, covariate) {
		parts = append(parts, labelled(r, argument))
	}
	if parts == nil || r.Sample.Labels[covariate] != "" {
		return labelled(r, covariate)
	}
	return strings.Join(parts, "-by-")
}

func sampleCaption(r *core.Result) string {
	s := r.Spec
	text := "The full sample has " + words.Count(r.Sample.Used, "observation")
	if len(s.Where) > 0 {
		text += " with " + Filter(s)
	}
	if s.Weights != "" {
		text += ", weighted by " + labelled(r, s.Weights)
	}
	if s.Donut > 0 {
		text += ", and leaves out those within " + NamesOf(r).Running.Amount(words.Exact(s.Donut)) + " of the kink"
	}
	if s.Cluster != "" {
		text += ". Inference is clustered by " + labelled(r, s.Cluster)
	}
	return text + "."
}

func designOf(s core.Spec) string {
	if s.Fuzzy() {
		return "fuzzy"
	}
	return "sharp"
}

// effectCaption says what an effect's chart shows, and how it was estimated.
func effectCaption(r *core.Result, e core.Effect) string {
	s := r.Spec
	n := NamesOf(r)
	feature := effect.Fill(effect.Lookup(e.Name).Words.Feature, n.Outcome.inSentence())
	subject := fmt.Sprintf("The figure shows the effect on %s, %s of %s, from a %s regression kink design in %s at %s.",
		feature, n.Per(), n.Treatment.inSentence(), designOf(s), n.Running.inSentence(), spelledKink(r))
	bandwidth, _, _ := WindowOf(e)
	fits := fmt.Sprintf("Fits are %s, with the %s kernel and a bandwidth of %s", FitName(s.Order), s.Kernel, n.Running.Amount(bandwidth))
	switch {
	case len(r.Sample.Covariates) == 0:
	case effect.Lookup(e.Name).Linear:
		fits += ", and control for " + covariateNames(r)
	default:
		fits += ", and have no covariates"
	}
	if s.Jump {
		fits += ". They may jump at the kink"
	}
	return Sentences(subject, effectMarks(e, Percent(s.Level)), fits+".")
}

func effectMarks(e core.Effect, level string) string {
	text := "The bar is a " + level + " confidence interval."
	switch {
	case IsCorrected(e):
		text = "The dot is the bias-corrected estimate, and the bar its robust " + level + " confidence interval."
	case e.Points[0].At != nil:
		text = "Bars are pointwise " + level + " confidence intervals, and the shaded area is a uniform " + level + " band."
	}
	if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Bias != nil }) {
		text += " Inference allows for the worst bias under a bound on curvature."
	}
	if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Estimate == nil }) {
		text += " Points that cannot be estimated reliably are left out."
	}
	return text
}
