package reading

import (
	"fmt"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/words"
)

// summarised are the settings that a summary gives. otherSettings gives all the rest, so none goes unrecorded.
var summarised = []string{
	"outcome", "running", "kink", "slopeLeft", "slopeRight", "method", "order", "kernel",
	"covariates", "cluster", "weights", "where", "donut", "jump",
}

// Summarise says what was estimated, and how.
func Summarise(r *core.Result) string {
	n := NamesOf(r)
	text := fmt.Sprintf("Effects on %s at the kink in %s at %s",
		n.Outcome.Quoted(), n.Running.Quoted(), n.Running.Amount(words.Exact(*r.Spec.Kink)))
	if n.Step != 1 || n.Treatment.Name != n.Treatment.column {
		text += ", " + n.Per() + " of " + n.Treatment.Quoted()
	}
	return text + ". " + DescribeAnalysis(r)
}

// DescribeAnalysis gives the design, the rows, the method and the covariates.
func DescribeAnalysis(r *core.Result) string {
	s := r.Spec
	sample := r.Sample
	sentences := []string{describeDesign(s, NamesOf(r).Treatment), describeRows(s, sample), describeMethod(s)}
	if len(s.Covariates) > 0 {
		sentences = append(sentences, describeCovariates(s, sample))
	}
	if s.Jump {
		sentences = append(sentences, "The fits may jump at the kink, as well as bend.")
	}
	return strings.Join(sentences, " ")
}

func describeDesign(s core.Spec, treatment Variable) string {
	if s.Fuzzy() {
		return "Fuzzy design, with the slope change estimated from " + treatment.Quoted() + "."
	}
	return fmt.Sprintf("Sharp design, with policy slopes %s and %s.", words.Exact(*s.SlopeLeft), words.Exact(*s.SlopeRight))
}

// Filter joins a spec's conditions into one.
func Filter(s core.Spec) string { return formula.JoinConditions(s.Where, " and ") }

func describeRows(s core.Spec, sample core.Sample) string {
	text := fmt.Sprintf("It uses %s of %s", words.Int(sample.Used), words.Count(sample.Read, "row"))
	if len(s.Where) > 0 {
		text += ", where " + Filter(s)
	}
	if sample.Fitted > 0 { // a result saved by release 1.0 has no such count
		text += fmt.Sprintf(", and the window of the mean's fit holds %s of them", words.Int(sample.Fitted))
	}
	return text + "."
}

func describeMethod(s core.Spec) string {
	text := fmt.Sprintf("Method %s, order %d, %s kernel", s.Method, s.Order, s.Kernel)
	if s.Cluster != "" {
		text += ", clustered by " + words.Quote(s.Cluster)
	}
	if s.Weights != "" {
		text += ", weighted by " + words.Quote(s.Weights)
	}
	if s.Donut > 0 {
		text += ", donut " + words.Exact(s.Donut)
	}
	return text + "."
}

func describeCovariates(s core.Spec, sample core.Sample) string {
	var items []string
	for _, name := range s.Covariates {
		item := words.Quote(name)
		i := slices.IndexFunc(sample.Covariates, func(c core.Covariate) bool { return c.Name == name })
		if i >= 0 {
			item += " as " + CovariateForm(sample.Covariates[i])
		}
		items = append(items, item)
	}
	return "Covariates: " + words.List(items, "and") + "."
}

// CovariateForm says how a covariate entered: "a number" or "4 categories".
func CovariateForm(c core.Covariate) string {
	switch c.Categories {
	case 0:
		return "a number"
	case 1:
		return "1 category"
	}
	return words.Int(c.Categories) + " categories"
}

// OtherSettings gives those that [Summarise] leaves out, the columns behind its names, and the release.
func OtherSettings(r *core.Result, version string) string {
	s := r.Spec
	n := NamesOf(r)
	variables := map[string]Variable{"outcome": n.Outcome, "running": n.Running, "treatment": n.Treatment}
	texts := s.Texts()
	var items []string
	for _, setting := range core.Settings() {
		value := strings.Join(texts[setting.Key], ", ")
		if !setting.Wording { // a name's commas are its own
			value = strings.ReplaceAll(value, ",", ", ")
		}
		variable := variables[setting.Key]
		switch {
		case variable.column != "" && variable.Name != variable.column:
			items = append(items, setting.Flag+" "+variable.column)
		case slices.Contains(summarised, setting.Key):
		case setting.Key == "bandwidth" && value == "":
			items = append(items, "bandwidth chosen from the data")
		case setting.Key == "treatment" && value != "":
			items = append(items, "treatment "+words.Quote(s.Treatment))
		case value != "":
			items = append(items, setting.Flag+" "+value)
		}
	}
	return fmt.Sprintf("Other settings: %s. RKD Lab %s.", strings.Join(items, "; "), version)
}

// VerdictOf is a check's verdict within a sentence or a cell.
func VerdictOf(c diagnose.Check) string { return strings.ToLower(c.Verdict) }
