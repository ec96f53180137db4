package report

import (
	"cmp"
	"regexp"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/words"
)

// A variable is the outcome, the running variable or the treatment, as readers know it.
type variable struct {
	column, name, unit string
	scale              formula.Scale
}

// names is how a result is spoken of.
type names struct {
	outcome, running, treatment variable
	// step is how many units of the treatment an effect is given for.
	step float64
}

func namesOf(r *core.Result) names {
	named := func(column, label, unit, scale string) variable {
		v := variable{column, cmp.Or(label, r.Sample.Labels[column], column), unit, formula.Scale(scale)}
		if v.scale == formula.Log { // a log has lost the unit of what is logged
			v.unit = "log points"
		} else if v.scale != formula.Level {
			v.unit = ""
		}
		return v
	}
	s := r.Spec
	return names{
		outcome:   named(s.Outcome, s.OutcomeLabel, s.OutcomeUnit, r.OutcomeScale),
		running:   named(s.Running, s.RunningLabel, s.RunningUnit, ""),
		treatment: named(s.Treatment, s.TreatmentLabel, s.TreatmentUnit, r.TreatmentScale),
		step:      cmp.Or(s.Step, 1),
	}
}

// quoted names the variable in a sentence. Only a treatment can lack a name.
func (v variable) quoted() string {
	if v.name == "" {
		return "the treatment"
	}
	return words.Quote(v.name)
}

// sourced also gives the column behind a name.
func (v variable) sourced() string {
	if v.name == v.column || v.column == "" {
		return v.quoted()
	}
	return v.quoted() + " (" + words.Quote(v.column) + " in the data)"
}

// axis is the name with its unit, unless the name already gives that.
func (v variable) axis() string { return v.withUnit(v.name) }

func (v variable) withUnit(text string) string {
	if v.scale == formula.Log && v.name == v.column {
		return text
	}
	if v.unit == "" || strings.EqualFold(v.name, v.unit) || strings.Contains(v.name, "("+v.unit+")") {
		return text
	}
	return text + " (" + v.unit + ")"
}

var (
	currency = regexp.MustCompile(`^[A-Z]{0,3}\p{Sc}$`)
	// plainPlural is a first word that loses only its s in the singular.
	plainPlural = regexp.MustCompile(`^((?:log )?[a-z]+(?:[^eisu ]|[^hisx]e))s\b`)
)

// amount puts the unit with a number: "$100", "5%" or "0.06 weeks".
func (v variable) amount(figure string) string {
	size, negative := strings.CutPrefix(figure, "-")
	switch {
	case v.unit == "" || v.unit == "%":
		return figure + v.unit
	case currency.MatchString(v.unit) && negative:
		return "-" + v.unit + size
	case currency.MatchString(v.unit):
		return v.unit + size
	case size == "1":
		return figure + " " + plainPlural.ReplaceAllString(v.unit, "$1")
	}
	return figure + " " + v.unit
}

// dose spells an amount of the treatment, which has a unit even if none is given.
func (n names) dose(size float64) string {
	treatment := n.treatment
	treatment.unit = cmp.Or(treatment.unit, "units")
	return treatment.amount(words.Number(size, 12))
}

// per is "per unit" or "per $100".
func (n names) per() string {
	if n.step == 1 && !currency.MatchString(n.treatment.unit) && n.treatment.unit != "%" {
		return "per " + strings.TrimPrefix(n.dose(1), "1 ")
	}
	return "per " + n.dose(n.step)
}

// cause is the rise in the treatment that an effect is given for.
func (n names) cause() string {
	if n.step == 1 && n.treatment.unit == "" {
		return "one more unit of " + n.treatment.quoted()
	}
	return "a rise of " + n.dose(n.step) + " in " + n.treatment.quoted()
}

const maxStem = 80

var notInStem = regexp.MustCompile(`[^\p{L}\p{N}\p{M}]+`)

// stem makes a file's name, without its ending, that every system takes.
func stem(parts ...string) string {
	runes := []rune(notInStem.ReplaceAllString(strings.ToLower(strings.Join(parts, " ")), "-"))
	for len(string(runes)) > maxStem {
		runes = runes[:min(len(runes)-1, maxStem)]
	}
	return strings.Trim(string(runes), "-")
}

// kinkStem is the part of a file's name that gives the kink.
func kinkStem(s core.Spec) string {
	return "at " + s.Running + " " + strings.Replace(words.Exact(*s.Kink), "-", "minus ", 1)
}
