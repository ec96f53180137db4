package reading

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
)

// Panel is a part that a table can have.
type Panel struct {
	// Key is an effect's name, or "tests", "differences", "adjusted", "sample", "design", "covariates" or "checks".
	Key   string `json:"key"`
	Label string `json:"label"`
	// On marks those that the table has unless others are chosen.
	On bool `json:"on"`
}

// The keys of the panels that follow those of the effects.
const (
	TestsPanel       = "tests"
	DifferencesPanel = "differences"
	AdjustedPanel    = "adjusted"
	SamplePanel      = "sample"
	DesignPanel      = "design"
	CovariatesPanel  = "covariates"
	ChecksPanel      = "checks"
)

// OtherPanels returns the panels that follow those of the effects, whether or not they have anything to show.
func OtherPanels(c *core.Comparison) []Panel {
	lone := len(c.Columns) == 1
	split := c.Study.By != ""
	return []Panel{
		{TestsPanel, "p-values", lone},
		{DifferencesPanel, "Differences", split},
		{AdjustedPanel, "Adjusted p-values", split},
		{SamplePanel, "Controls and rows", true},
		{DesignPanel, "Details of the design", lone},
		{CovariatesPanel, "Covariates' coefficients", false},
		{ChecksPanel, "Checks", false},
	}
}

// PanelsOf lists the panels that would have something to show.
func PanelsOf(c *core.Comparison) (panels []Panel) {
	// Every effect of several columns would run to pages that nobody asked for.
	all := len(c.Columns) == 1 || namesEffects(c.Study)
	first := Distinct(c, func(r *core.Result) string { return r.Effects[0].Name })
	for _, name := range EffectNames(c) {
		panels = append(panels, Panel{name, effect.Lookup(name).Words.Title, all || slices.Contains(first, name)})
	}
	lone := len(c.Columns) == 1
	empty := map[string]bool{DifferencesPanel: lone, AdjustedPanel: lone, CovariatesPanel: !slices.ContainsFunc(c.Columns, hasCovariates)}
	for _, p := range OtherPanels(c) {
		if !empty[p.Key] {
			panels = append(panels, p)
		}
	}
	return panels
}

// ChosenPanels returns the keys that were chosen, or if they are nil, those that are on.
func ChosenPanels(c *core.Comparison, chosen []string) (keys []string) {
	if chosen != nil {
		return chosen
	}
	for _, p := range PanelsOf(c) {
		if p.On {
			keys = append(keys, p.Key)
		}
	}
	return keys
}

func namesEffects(s core.Study) bool {
	inColumn := slices.ContainsFunc(s.Columns, func(c core.StudyColumn) bool { return c.Spec["effects"] != nil })
	return len(s.Spec.Effects) > 0 || inColumn || RepeatsFor(s, "effects")
}

func hasCovariates(c core.Column) bool { return c.Result != nil && len(c.Result.Sample.Covariates) > 0 }
