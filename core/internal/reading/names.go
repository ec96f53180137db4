package reading

import (
	"cmp"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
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

// Sourced also gives the column behind a name.
func (v Variable) Sourced() string {
	if v.Name == v.column || v.column == "" {
		return v.Quoted()
	}
	return v.Quoted() + " (" + words.Quote(v.column) + " in the data)"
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

// isCurrency reports whether a unit is a sign such as "$" or "NZ$".
func isCurrency(unit string) bool {
	sign, size := utf8.DecodeLastRuneInString(unit)
	country := unit[:len(unit)-size]
	return unicode.Is(unicode.Sc, sign) && len(country) <= 3 && strings.Trim(country, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

// plainPlural is a first word that loses only its s in the singular.
var plainPlural = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^((?:log )?[a-z]+(?:[^eisu ]|[^hisx]e))s\b`)
})

func singular(unit string) string { return plainPlural().ReplaceAllString(unit, "$1") }

// Amount puts the unit with a number: "$100", "5%" or "0.06 weeks".
func (v Variable) Amount(figure string) string {
	size, negative := strings.CutPrefix(figure, "-")
	switch {
	case v.Unit == "" || v.Unit == "%":
		return figure + v.Unit
	case isCurrency(v.Unit) && negative:
		return "-" + v.Unit + size
	case isCurrency(v.Unit):
		return v.Unit + size
	case size == "1":
		return figure + " " + singular(v.Unit)
	}
	return figure + " " + v.Unit
}

// dose spells an amount of the treatment, which has a unit even if none is given.
func (n Names) dose(size float64) string {
	treatment := n.Treatment
	treatment.Unit = cmp.Or(treatment.Unit, "units")
	return treatment.Amount(words.Number(size, 12))
}

// Per is "per unit" or "per $100".
func (n Names) Per() string {
	if n.Step == 1 && !isCurrency(n.Treatment.Unit) && n.Treatment.Unit != "%" {
		return "per " + singular(cmp.Or(n.Treatment.Unit, "units"))
	}
	return "per " + n.dose(n.Step)
}

// cause is the rise in the treatment that an effect is given for.
func (n Names) cause() string {
	if n.Step == 1 && n.Treatment.Unit == "" {
		return "one more unit of " + n.Treatment.Quoted()
	}
	return "a rise of " + n.dose(n.Step) + " in " + n.Treatment.Quoted()
}
