package reading

import (
	"cmp"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// comparisonCaption says what a figure of one effect in several columns shows, and what it lacks.
func comparisonCaption(c *core.Comparison, name string) string {
	design := shared(c, " ", func(r *core.Result) string { return " " + designOf(r.Spec) + " " })
	feature := effect.Fill(effect.Lookup(name).Words.Feature, "the outcome")
	subject := fmt.Sprintf("The figure shows%sregression kink estimates of the effect on %s, %s.", design, feature, perTreatment(c))
	fits := shared(c, "local polynomials", func(r *core.Result) string { return FitName(r.Spec.Order) }) +
		shared(c, "", func(r *core.Result) string { return ", with the " + r.Spec.Kernel + " kernel" })
	levels := Distinct(c, func(r *core.Result) string { return Percent(r.Spec.Level) })
	sentences := []string{subject, "Fits are " + fits + ".", "Bars are pointwise " + words.List(levels, "or") + " confidence intervals."}
	var missing []string
	for _, column := range c.Columns {
		if column.Result == nil || FindEffect(column.Result.Effects, name) == nil {
			missing = append(missing, columnTitle(column))
			continue
		}
		e := FindEffect(column.Result.Effects, name)
		if IsCorrected(*e) {
			sentences = AppendNew(sentences, "A bias-corrected estimate has its robust interval.")
		}
		if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Bias != nil }) {
			sentences = AppendNew(sentences, "An interval under bounded curvature allows for the worst bias.")
		}
		if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Estimate == nil }) {
			sentences = AppendNew(sentences, "Points that cannot be estimated reliably are left out.")
		}
	}
	if missing != nil {
		sentences = append(sentences, "There is no estimate for "+quotedList(missing)+".")
	}
	return Sentences(sentences...)
}

// shared returns what all the results give, if they agree.
func shared(c *core.Comparison, otherwise string, text func(*core.Result) string) string {
	texts := Distinct(c, text)
	if len(texts) != 1 {
		return otherwise
	}
	return texts[0]
}

func perTreatment(c *core.Comparison) string {
	return shared(c, "per step of each estimate's own treatment", func(r *core.Result) string {
		n := NamesOf(r)
		return n.Per() + " of " + cmp.Or(n.Treatment.Name, "the treatment")
	})
}
