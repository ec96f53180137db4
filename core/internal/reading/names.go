package reading

import (
	"cmp"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/words"
)

// A Variable is the outcome, the running variable or the treatment, as readers know it.
type Variable struct {
	column, Name, Unit string
	scale              formula.Scale
}

// Names says how a result is spoken of.
type Names struct {
	Outcome, Running, Treatment Variable
	// Step is how many units of the treatment an effect is given for.
	Step float64
}

// NamesOf takes each name from the spec's label, the file's label or the column, in that order.
func NamesOf(r *core.Result) Names {
	named := func(column, label, unit, scale string) Variable {
		v := Variable{column, cmp.Or(label, r.Sample.Labels[column], column), unit, formula.Scale(scale)}
		if v.scale == formula.Log { // a log has lost the unit of what is logged
			v.Unit = "log points"
		} else if v.scale != formula.Level {
			v.Unit = ""
		}
		return v
	}
	s := r.Spec
	return Names{
		Outcome:   named(s.Outcome, s.OutcomeLabel, s.OutcomeUnit, r.OutcomeScale),
		Running:   named(s.Running, s.RunningLabel, s.RunningUnit, ""),
		Treatment: named(s.Treatment, s.TreatmentLabel, s.TreatmentUnit, r.TreatmentScale),
		Step:      cmp.Or(s.Step, 1),
	}
}

// Quoted names the variable in a sentence. Only a treatment can lack a name.
func (v Variable) Quoted() string {
	if v.Name == "" {
		return "the treatment"
	}
	return words.Quote(v.Name)
}

// axis is the name with its unit, unless the name already gives that.
func (v Variable) axis() string { return v.withUnit(v.Name) }

func (v Variable) withUnit(text string) string {
	if v.scale == formula.Log && v.Name == v.column {
		return text
	}
	if v.Unit == "" || strings.EqualFold(v.Name, v.Unit) || strings.Contains(v.Name, "("+v.Unit+")") {
		return text
	}
	return text + " (" + v.Unit + ")"
}

// Amount puts the unit with a number: "$100", "5%" or "0.06 weeks".
func (v Variable) Amount(figure string) string { return naming.Amount(figure, v.Unit) }

func (n Names) dose(size float64) string { return naming.Dose(size, n.Treatment.Unit) }

// Per is "per unit" or "per $100".
func (n Names) Per() string { return "per " + naming.Step(n.Step, n.Treatment.Unit) }

// cause is the rise in the treatment that an effect is given for.
func (n Names) cause() string {
	if n.Step == 1 && n.Treatment.Unit == "" {
		return "one more unit of " + n.Treatment.Quoted()
	}
	return "a rise of " + n.dose(n.Step) + " in " + n.Treatment.Quoted()
}
