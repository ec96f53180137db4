package reading

import (
	"slices"

	"rkdlab/core"
)

// GridView lays a study's grid out as one figure: the estimates against a setting, in a panel for each outcome.
type GridView struct {
	// Setting is the label of the one along the horizontal axis, and Values are its values.
	Setting string   `json:"setting"`
	Values  []string `json:"values"`
	// Places holds the values as numbers, if all are.
	Places []float64   `json:"places,omitempty"`
	Panels []GridPanel `json:"panels"`
	YLabel string      `json:"yLabel"`
}

// GridPanel is the columns whose effects share a unit.
type GridPanel struct {
	Title  string       `json:"title"`
	Series []GridSeries `json:"series"`
}

// GridSeries is the columns that differ only in the setting on the axis.
type GridSeries struct {
	// Title is empty if the figure has one series in each panel.
	Title string `json:"title"`
	// Columns has one for each value, counted from 0.
	Columns []int `json:"columns"`
}

// describeGrid returns nil unless the grid has several values of a setting other than the outcome.
func describeGrid(c *core.Comparison) *GridView {
	axis := axisLevel(c.Study.Each)
	if axis < 0 {
		return nil
	}
	each := c.Study.Each[axis]
	level := SettingLevel(c, each.Key)
	// Neighbouring values are as many columns apart as the inner levels and the groups have combinations.
	stride := len(c.Columns) / max(1, len(c.Study.Columns))
	for _, outer := range c.Study.Each[:axis+1] {
		stride /= len(outer.Values)
	}
	v := &GridView{Setting: level.Label, Places: placesOf(each), YLabel: "Effect " + perTreatment(c)}
	units := Distinct(c, func(r *core.Result) string { return NamesOf(r).Running.Unit })
	if slices.Equal(SettingOf(each.Key).UnitsOf, []string{"running"}) && len(units) == 1 && units[0] != "" {
		v.Setting += " (" + units[0] + ")"
	}
	for k := range each.Values {
		v.Values = append(v.Values, level.Texts[k*stride])
	}
	outcomes := SettingLevel(c, "outcome")
	others := slices.DeleteFunc(VaryingLevels(c), func(l Level) bool { return l.Key == each.Key || l.Key == "outcome" })
	for first := range c.Columns {
		if first/stride%len(each.Values) != 0 {
			continue
		}
		series := GridSeries{Title: Capitalised(nameBy(others, first))}
		for k := range each.Values {
			series.Columns = append(series.Columns, first+k*stride)
		}
		at := slices.IndexFunc(v.Panels, func(p GridPanel) bool { return p.Title == outcomes.Texts[first] })
		if at < 0 {
			at = len(v.Panels)
			v.Panels = append(v.Panels, GridPanel{Title: outcomes.Texts[first]})
		}
		v.Panels[at].Series = append(v.Panels[at].Series, series)
	}
	return v
}

// axisLevel chooses the setting with the most values, and the inner one of two with as many.
func axisLevel(levels []core.Each) int {
	axis := -1
	most := 2
	for i, each := range levels {
		if each.Key != "outcome" && len(each.Values) >= most {
			axis = i
			most = len(each.Values)
		}
	}
	return axis
}

func placesOf(each core.Each) (places []float64) {
	for _, value := range each.Values {
		switch number := value.(type) {
		case float64:
			places = append(places, number)
		case int:
			places = append(places, float64(number))
		default:
			return nil
		}
	}
	return places
}
