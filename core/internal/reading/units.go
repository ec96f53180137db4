package reading

import (
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/words"
)

// UnitCaveats say what a difference takes for granted about units.
func UnitCaveats(c *core.Comparison, d core.Difference) (caveats []string) {
	if spansOutcomes(c, d) {
		caveats = append(caveats, "A difference between outcomes has a meaning only if they share a unit.")
	}
	if spansTreatments(c, d) {
		caveats = append(caveats, "Each effect is per unit of its own column's treatment, "+
			"so a difference has a meaning only if those share a unit.")
	}
	return caveats
}

func spansOutcomes(c *core.Comparison, d core.Difference) bool {
	return len(d.Effects) > 0 && c.Columns[d.Column].Result.Spec.Outcome != c.Columns[d.Less].Result.Spec.Outcome
}

// spansTreatments reports whether two effects may be per different units. In a sharp design, the slopes set the unit.
func spansTreatments(c *core.Comparison, d core.Difference) bool {
	if len(d.Effects) == 0 {
		return false
	}
	a, b := c.Columns[d.Column].Result.Spec, c.Columns[d.Less].Result.Spec
	switch {
	case bothDiffer(a.TreatmentUnit, b.TreatmentUnit) || bothDiffer(a.Treatment, b.Treatment):
		return true
	case a.Fuzzy() || b.Fuzzy():
		return a.Treatment != b.Treatment
	}
	return *a.SlopeRight-*a.SlopeLeft != *b.SlopeRight-*b.SlopeLeft
}

func bothDiffer(a, b string) bool { return a != "" && b != "" && a != b }

// SharedUnits names the settings that have one value in columns where their units may differ.
func SharedUnits(c *core.Comparison) string {
	var columns []map[string][]string
	for _, column := range c.Columns {
		if column.Result != nil {
			columns = append(columns, column.Result.Spec.Texts())
		}
	}
	var shared, replaced []string
	for _, setting := range core.Settings() {
		for _, key := range setting.UnitsOf {
			if !setting.Wording && sharedAcross(columns, setting.Key, key) {
				shared = AppendNew(shared, setting.Flag)
				replaced = AppendNew(replaced, strings.Replace(key, "running", "running variable", 1))
			}
		}
	}
	if shared == nil {
		return ""
	}
	return "Columns that differ in " + words.List(replaced, "or") + " have the same " + words.List(shared, "and") +
		", which is right only if the units agree."
}

// sharedAcross reports whether two columns give a setting one value, and a key two. Zero is the same in any unit.
func sharedAcross(columns []map[string][]string, setting, key string) bool {
	for i, a := range columns {
		if a[setting] == nil || a[setting][0] == "0" || a[key] == nil {
			continue
		}
		for _, b := range columns[:i] {
			if slices.Equal(a[setting], b[setting]) && b[key] != nil && !slices.Equal(a[key], b[key]) {
				return true
			}
		}
	}
	return false
}
