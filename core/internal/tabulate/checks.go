package tabulate

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
)

const (
	doubtMark = "†"
	doubtNote = doubtMark + " marks a test that casts doubt on the design."
)

// checkNotes say what each kind of check tests, where its title does not.
var checkNotes = map[string]string{
	"bandwidth": "The sensitivity test holds the effect against those of narrower bandwidths.",
	"placebo": "The placebo test ranks the outcome's change of slope among those at other points, " +
		"so a small p-value supports the design.",
}

// checkTitle names a covariate as the table's other rows do.
func checkTitle(sample core.Sample, c diagnose.Check) string {
	if c.Column == "" {
		return c.Title
	}
	label := reading.Label(sample, c.Column)
	switch {
	case isCategory(sample, c.Column):
		return "Kink in shares by " + label
	case label == c.Column: // the title may have a label that the sample lacks
		return c.Title
	}
	return "Kink in " + label
}

func isCategory(sample core.Sample, name string) bool {
	return slices.ContainsFunc(sample.Covariates, func(c core.Covariate) bool { return c.Name == name && c.Categories > 0 })
}

func checkCell(c diagnose.Check) typeset.Cell {
	cell := pCell(c.P)
	if c.Flagged && cell != nil {
		cell[0] += doubtMark
	}
	return cell
}

// notesOfChecks explain the checks that were run, and say why any other was not.
func notesOfChecks(r *diagnose.Report, sample core.Sample) (notes []string) {
	for _, c := range r.Checks {
		switch {
		case c.Name == "first-stage" && r.Spec.Treatment == "": // a paper's reader does not miss it
		case c.P == nil:
			notes = append(notes, checkTitle(sample, c)+" is not tested. "+whyUntested(c))
		case c.Name == "first-stage" && !r.Spec.Fuzzy():
			notes = append(notes, "The first stage is tested against the stated slopes.")
		case isCategory(sample, c.Column):
			notes = reading.AppendNew(notes, "Shares are tested jointly.")
		default:
			notes = append(notes, checkNotes[c.Name])
		}
	}
	isDoubtful := slices.ContainsFunc(r.Checks, func(c diagnose.Check) bool { return c.Flagged })
	return reading.NonEmpty(append(notes, when(isDoubtful, doubtNote)))
}

// whyUntested gives no remedy, unless the check was saved by release 1.1 and has only its reading.
func whyUntested(c diagnose.Check) string {
	if c.Why == nil {
		return c.Reading
	}
	return c.Why.Cause
}

func (t tabulator) sampleOf(r *diagnose.Report) core.Sample {
	return reading.RenamedResult(reading.Checked(r), t.style.Names).Sample
}

// checksPanel has each column's p-values.
func (t tabulator) checksPanel() typeset.Panel {
	var titles []string
	for _, r := range t.checks {
		if r != nil {
			for _, c := range r.Checks {
				titles = reading.AppendNew(titles, checkTitle(t.sampleOf(r), c))
			}
		}
	}
	p := typeset.Panel{Title: "Tests of the design, p-values"}
	for _, title := range titles {
		p.Add(title, cellsOf(t.checks, func(r *diagnose.Report) typeset.Cell {
			i := slices.IndexFunc(r.Checks, func(c diagnose.Check) bool { return checkTitle(t.sampleOf(r), c) == title })
			if i < 0 {
				return nil
			}
			return checkCell(r.Checks[i])
		}))
	}
	return p
}
