package reading

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
)

// Panel is a part that a table can have.
type Panel struct {
	// Key is an effect's name, or "differences", "adjusted", "design", "covariates" or "checks".
	Key   string `json:"key"`
	Label string `json:"label"`
	// On marks those to offer first.
	On bool `json:"on"`
}

// OtherPanels follow those of the effects.
var OtherPanels = []Panel{
	{"differences", "Differences", true},
	{"adjusted", "Adjusted p-values", true},
	{"design", "Design and sample", true},
	{"covariates", "Covariates' coefficients", false},
	{"checks", "Checks", false},
}

// PanelsOf lists the panels that would have something to show.
func PanelsOf(c *core.Comparison) (panels []Panel) {
	// Every effect of many columns would run to pages that nobody asked for.
	all := len(c.Columns) <= 2 || len(c.Study.Spec.Effects) > 0
	for i, name := range EffectNames(c) {
		panels = append(panels, Panel{name, effect.Lookup(name).Words.Title, all || i == 0})
	}
	several := len(c.Columns) > 1
	empty := map[string]bool{"differences": !several, "adjusted": !several, "covariates": !slices.ContainsFunc(c.Columns, hasCovariates)}
	for _, p := range OtherPanels {
		if !empty[p.Key] {
			panels = append(panels, p)
		}
	}
	return panels
}

func hasCovariates(c core.Column) bool { return c.Result != nil && len(c.Result.Sample.Covariates) > 0 }
