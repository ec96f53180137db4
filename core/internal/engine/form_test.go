package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

func TestLinkKeepsOnlyTheWordsOfVariablesThatStay(t *testing.T) {
	example, err := simulate.LookupExample("ui")
	if err != nil {
		t.Fatal(err)
	}
	file := string(asJSON(t, example.Spec))
	for _, c := range []struct {
		texts Texts
		lost  []string
	}{
		{Texts{"outcome": {"weeks_unemployed>13"}}, []string{"outcomeLabel", "outcomeUnit"}},
		{Texts{"outcome": {"weeks_unemployed/4"}, "outcome-unit": {"months"}}, []string{"outcomeLabel"}},
		{Texts{"outcome": {"weeks_unemployed"}, "bandwidth": {"900"}}, nil},
		{Texts{"running": {"log(wage_dollars)"}}, []string{"runningLabel", "runningUnit"}},
		{Texts{"treatment": {"log(benefit_dollars)"}}, []string{"step", "treatmentLabel", "treatmentUnit"}},
		{Texts{"slopeLeft": {"0.05"}}, nil},
		{Texts{"slopeLeft": {"4"}, "treatment": {""}}, []string{"step", "treatment", "treatmentLabel", "treatmentUnit"}},
		{Texts{"slopeLeft": {""}, "slopeRight": {""}}, []string{"slopeLeft", "slopeRight"}},
	} {
		parsed := ask[Parsed](t, &Engine{}, "parse", ParseRequest{File: &file, Texts: c.texts})
		stays := func(key string) bool { return parsed.Texts[key] != nil }
		lost := slices.DeleteFunc(slices.Sorted(maps.Keys(example.Spec.Texts())), stays)
		if !slices.Equal(lost, c.lost) {
			t.Errorf("%v loses %v, want %v", c.texts, lost, c.lost)
		}
	}
}

func TestCovariateKinds(t *testing.T) {
	var file strings.Builder
	file.WriteString("year,claim yr,age,years_of_schooling,region,state_population,city,wage,zip\n")
	for i := range 200 {
		k := i % 9
		fmt.Fprintf(&file, "%d,%d,%d,%d,%d,%d,c%d,%d.5,0%d\n", 2001+k, 90+k, 20+k, 8+k, k, 5000*k, k, i, k)
	}
	data, err := table.Read(t.Context(), []byte(file.String()), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	e := &Engine{}
	e.keep(first.Table, data, nil)
	cases := []struct {
		text, name, other string
		categories, asks  bool
	}{
		{"year", "year", "factor(year)", false, true},
		{"factor(year)", "year", "year", true, false},
		{"claim yr", "claim yr", "factor(`claim yr`)", false, true},
		{"factor(`claim yr`)", "claim yr", "claim yr", true, false},
		{"age", "age", "factor(age)", false, false},
		{"years_of_schooling", "years_of_schooling", "factor(years_of_schooling)", false, false},
		{"region", "region", "factor(region)", false, true},
		{"state_population", "state_population", "factor(state_population)", false, false},
		{"city", "city", "", true, false},
		{"factor(city)", "city", "", true, false},
		{"zip", "zip", "", true, false},
		{"factor(year, region)", "year × region", "", true, false},
		{"wage", "wage", "", false, false},
		{"log(", "log(", "", false, false},
		{"factor(absent)", "factor(absent)", "", false, false},
		{"", "", "", false, false},
	}
	request := CovariateKindsRequest{OnTable: first}
	for _, c := range cases {
		request.Covariates = append(request.Covariates, c.text)
	}
	kinds := ask[CovariateKinds](t, e, "covariateKinds", request).Kinds
	for i, c := range cases {
		k := kinds[i]
		if k.Text != c.text || k.Name != c.name || k.Other != c.other || k.Categories != c.categories || (k.Question != "") != c.asks {
			t.Errorf("got %+v, want %+v", k, c)
		}
	}
}
