package reading

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/effect"
)

// MainEffect is the one whose window the design rows give: the mean, or else the first.
func MainEffect(r *core.Result) core.Effect {
	mean := FindEffect(r.Effects, effect.Mean.Name)
	if mean != nil {
		return *mean
	}
	return r.Effects[0]
}

// FindEffect returns nil if no effect has the name.
func FindEffect(effects []core.Effect, name string) *core.Effect {
	i := slices.IndexFunc(effects, func(e core.Effect) bool { return e.Name == name })
	if i >= 0 {
		return &effects[i]
	}
	return nil
}

// EffectNames lists the effects that any column has.
func EffectNames(c *core.Comparison) (names []string) {
	for _, column := range c.Columns {
		if column.Result != nil {
			for _, e := range column.Result.Effects {
				names = AppendNew(names, e.Name)
			}
		}
	}
	return names
}

// Concerns reports whether a warning is about an effect, alone or with all the others.
func Concerns(w core.Warning, e core.Effect) bool {
	return len(w.Effects) == 0 || slices.Contains(w.Effects, e.Name)
}

// Warned reports whether a warning with this code concerns an effect.
func Warned(r *core.Result, e core.Effect, code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w core.Warning) bool { return w.Code == code && Concerns(w, e) })
}

// ShownDifferences stay within an outcome when there are groups, since weeks less dollars means nothing.
func ShownDifferences(c *core.Comparison) []core.Difference {
	if len(c.GroupDifferences) > 0 {
		return c.GroupDifferences
	}
	return c.Differences
}

// Distinct returns what the columns that have a result give, each text once.
func Distinct(c *core.Comparison, text func(*core.Result) string) (texts []string) {
	for _, column := range c.Columns {
		if column.Result != nil {
			texts = AppendNew(texts, text(column.Result))
		}
	}
	return texts
}

// SettingOf returns the setting with a key, or only the key if there is none.
func SettingOf(key string) core.Setting {
	for _, setting := range core.Settings() {
		if setting.Key == key {
			return setting
		}
	}
	return core.Setting{Key: key, Flag: key, Field: core.Field{Label: key}}
}

// RepeatsFor reports whether a study's grid lists values of a setting.
func RepeatsFor(s core.Study, key string) bool {
	return slices.ContainsFunc(s.Each, func(each core.Each) bool { return each.Key == key })
}

// Checked returns what a report says of its design, as a result without effects.
func Checked(r *diagnose.Report) *core.Result {
	return &core.Result{
		Version: core.Version, Spec: r.Spec, Sample: r.Sample, OutcomeScale: r.OutcomeScale, TreatmentScale: r.TreatmentScale,
	}
}
