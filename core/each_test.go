package core_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/message"
)

func TestEachColumnOfAGridIsItsOwnEstimate(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly+`, "cluster": "unit", "outcomeLabel": "Pay"`,
		`"columns": [{}, {"spec": {"outcome": "whole"}}], "by": "age > 40",
		"each": [{"key": "method", "values": [null, "honest"]}, {"key": "bandwidth", "values": [0.6, 0.9]}]`)
	data := reporttest.PanelData(t)
	at := 0
	for _, outcome := range []string{"y", "whole"} {
		for _, method := range []string{"robust", "honest"} {
			for _, bandwidth := range []float64{0.6, 0.9} {
				for _, group := range []string{"age <= 40", "age > 40"} {
					alone := specOf(`"effects": ["mean"], "cluster": "unit", "draws": 200`)
					alone.Outcome, alone.Method, alone.Bandwidth, alone.Where = outcome, method, bandwidth, []string{group}
					want := must(core.Estimate(t.Context(), data, alone)).Effects[0].Points[0]
					got := c.Columns[at].Result.Effects[0].Points[0]
					if *got.Estimate != *want.Estimate || *got.Interval != *want.Interval {
						t.Errorf("%s has %v, and alone %v", c.Columns[at].Title, *got.Interval, *want.Interval)
					}
					at++
				}
			}
		}
	}
	if len(c.Columns) != at || !strings.HasPrefix(c.Columns[6].Title, "Pay, honest, bandwidth 0.9, ") {
		t.Errorf("%d columns, the seventh titled %q", len(c.Columns), c.Columns[6].Title)
	}
	for i, d := range c.GroupDifferences {
		if d.Column != 2*i+1 || d.Less != 2*i {
			t.Errorf("a difference within a variant is column %d less column %d", d.Column, d.Less)
		}
	}
}

func TestAGridOfOutcomesPassesOnNoName(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly+`, "outcomeLabel": "Pay"`, `"each": [{"key": "outcome", "values": ["y", "whole"]}]`)
	if c.Columns[0].Title != "Pay" || c.Columns[1].Title != "whole" {
		t.Errorf("the titles are %q and %q", c.Columns[0].Title, c.Columns[1].Title)
	}
}

func TestAListOfValuesReadsBack(t *testing.T) {
	for text, want := range map[string]string{
		"bandwidth= 5, 1e1,":                  `[5,10,null]`,
		"slope-left=0,-0.5":                   `[0,-0.5]`,
		"jump=false,true":                     `[false,true]`,
		"covariates=,age,[age, factor(a, b)]": `[null,["age"],["age","factor(a, b)"]]`,
		`covariates=["a,b"]`:                  `[["a,b"]]`,
		`outcome="pay, net",pmin(y, 3)`:       `["pay, net","pmin(y, 3)"]`,
		`where=s == "a,b",[a > 1, b > 2]`:     `[["s == \"a,b\""],["a \u003e 1","b \u003e 2"]]`,
		"quantiles=0.5,[0.25,0.75]":           `[[0.5],[0.25,0.75]]`,
	} {
		key, list, _ := strings.Cut(text, "=")
		each := must(core.NewEach(key, list))
		got := string(must(json.Marshal(each.Values)))
		if got != want || !reflect.DeepEqual(must(core.NewEach(each.Key, each.List())), each) {
			t.Errorf("%s is read as %s, and spelled %s", text, got, each.List())
		}
	}
}

func TestAnUnsoundGridOrStyleIsRefused(t *testing.T) {
	const orders = `{"key": "order", "values": [1, 2, 3]}`
	for study, want := range map[string]string{
		`"each": [{"key": "width", "values": [1]}]`:                                   "unknown-setting",
		`"each": [{"key": "bandwidth", "values": []}]`:                                "missing-setting",
		`"each": [{"key": "bandwidth", "values": [null]}]`:                            "missing-setting",
		`"each": [{"key": "bandwidth", "values": ["wide"]}]`:                          "wrong-type",
		`"each": [{"key": "bandwidth", "values": [1, 500, 2, 500]}]`:                  "repeated-setting",
		`"each": [` + orders + `,` + orders + `]`:                                     "repeated-setting",
		`"each": [` + orders + `], "columns": [{}, {"spec": {"order": 1}}]`:           "repeated-setting",
		`"each": [` + orders + `], "columns": [{}` + strings.Repeat(", {}", 20) + `]`: "too-large",
		`"table": {"decimals": -1}`:                                                   "out-of-range",
		`"table": {"star": true}`:                                                     "malformed-study",
	} {
		refusal, _ := errors.AsType[*message.Refusal](new(core.Study).UnmarshalJSON([]byte("{" + study + "}")))
		if refusal == nil || refusal.Code != want {
			t.Errorf("%s gives %v, want %s", study, refusal, want)
		}
	}
}
