package reading

import (
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

func readDifference(r *core.Result, e core.Effect) string {
	test := e.Tests.Significance
	p := e.Points[0]
	level := Percent(r.Spec.Level)
	d := newReader(r, e)
	switch {
	case test == nil:
		return Sentences("The difference is withheld.", p.Reason)
	case p.At == nil && sign(p) == 0:
		return fmt.Sprintf("No difference is detected: the estimate is %s %s, and its %s interval, %s, includes zero.",
			d.size(*p.Estimate), d.Per(), level, d.between(*p.Band))
	case p.At == nil:
		return fmt.Sprintf("The effects differ by %s %s (%s interval: %s).", d.size(*p.Estimate), d.Per(), level, d.between(*p.Band))
	case !findsSomething(e):
		return fmt.Sprintf("No difference is detected: the %s band includes zero at every point shown.", level)
	}
	var clauses []string
	for i, side := range []string{"above", "below"} {
		at := places(e, 1-2*i)
		if at != "" {
			clauses = append(clauses, side+" zero at "+at)
		}
	}
	return fmt.Sprintf("The effects differ (%s): the %s band lies %s.", words.P(test.P), level, words.List(clauses, "and"))
}

// SubjectOf names the effects that a comparison's reading is about.
func SubjectOf(effects []string) string {
	if len(effects) != 1 {
		return "each column's first effect"
	}
	return "the effect on " + effect.Fill(effect.Lookup(effects[0]).Words.Feature, "the outcome")
}

// readColumns says which columns show an effect once their number is allowed for.
func readColumns(c *core.Comparison) string {
	var found, doubtful []string
	tested := 0
	for _, column := range c.Columns {
		if column.AdjustedP == nil {
			continue
		}
		tested++
		if *column.AdjustedP <= 1-column.Result.Spec.Level {
			found = append(found, columnTitle(column))
		}
		if slices.ContainsFunc(column.Result.Warnings, func(w core.Warning) bool { return w.Critical }) {
			doubtful = append(doubtful, columnTitle(column))
		}
	}
	if tested < 2 {
		return ""
	}
	where := quotedList(found)
	if len(found) == 0 {
		where = "none"
	} else if len(found) == tested {
		where = "all of them"
	}
	subject := SubjectOf(Distinct(c, func(r *core.Result) string { return r.Effects[0].Name }))
	text := fmt.Sprintf("With p-values adjusted for testing %d columns, %s is detected in %s.", tested, subject, where)
	if doubtful != nil {
		text += " A critical warning puts " + quotedList(doubtful) + " in doubt."
	}
	return text
}

// readDifferences reads the first effect of each difference.
func readDifferences(c *core.Comparison) string {
	var found, effects, caveats []string
	tested := 0
	for _, d := range ShownDifferences(c) {
		if len(d.Effects) == 0 || d.Effects[0].Tests.Significance == nil {
			continue
		}
		e := d.Effects[0]
		tested++
		effects = AppendNew(effects, e.Name)
		if findsSomething(e) {
			found = append(found, fmt.Sprintf(`"%s" (%s)`, differenceTitle(c, d), words.P(e.Tests.Significance.P)))
		}
		for _, caveat := range UnitCaveats(c, d) {
			caveats = AppendNew(caveats, caveat)
		}
	}
	caveat := Sentences(caveats...)
	switch {
	case tested == 0:
		return ""
	case found == nil:
		return Sentences("No difference in "+SubjectOf(effects)+" is detected, which does not show that there is none.", caveat)
	case tested > 1:
		caveat = Sentences("The p-values of differences are not adjusted.", caveat)
	}
	return Sentences("A difference in "+SubjectOf(effects)+" is detected in "+words.List(found, "and")+".", caveat)
}
