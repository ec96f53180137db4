package reading_test

import (
	"reflect"
	"testing"

	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/reporttest"
)

func TestAGridsFigureRunsAlongItsLongestList(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly, `"each": [{"key": "bandwidth", "values": [0.6, 0.8, 1]},
		{"key": "outcome", "values": ["y", "whole"]}, {"key": "order", "values": [1, 2]}]`)
	grid := reading.DescribeComparison(c).Grid
	if grid.Setting != "Bandwidth" || !reflect.DeepEqual(grid.Places, []float64{0.6, 0.8, 1}) || len(grid.Panels) != 2 {
		t.Fatalf("%+v", grid)
	}
	for _, panel := range grid.Panels {
		for k, series := range panel.Series {
			for i, column := range series.Columns {
				s := c.Columns[column].Result.Spec
				if s.Outcome != panel.Title || s.Order != k+1 || s.Bandwidth != grid.Places[i] {
					t.Errorf("%s, %s has %s at %v", panel.Title, series.Title, c.Columns[column].Title, grid.Places[i])
				}
			}
		}
	}
	if got := grid.Panels[1].Series[1].Title; got != "Polynomial order 2" {
		t.Errorf("the last series is %q", got)
	}
}
