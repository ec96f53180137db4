package sample

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// drawCycling draws from 60 rows whose column c cycles through the cells, and returns the warnings too.
func drawCycling(t *testing.T, cells []string, selection spec.Spec) (*Sample, []notice.Warning, error) {
	text := "y,x,c\n"
	for i := range 60 {
		text += fmt.Sprintf("%d,%d,%s\n", i%7, i-30, cells[i%len(cells)])
	}
	data, err := table.Read(t.Context(), []byte(text), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var warnings notice.List
	selection.Outcome = "y"
	selection.Running = "x"
	selection.Kink = new(0.0)
	s, err := job.Run(t.Context(), func(j *job.Job) (*Sample, error) { return Draw(j, data, &selection, &warnings, nil) })
	return s, warnings.Warnings, err
}

func TestCodesAsCovariatesAndClusters(t *testing.T) {
	var wages []string
	for i := range 30 {
		wages = append(wages, fmt.Sprintf(`"%d"`, 100+i))
	}
	for _, c := range []struct {
		cells            []string
		levels, clusters int
	}{
		{[]string{`"1"`, `"2"`, `"10"`}, 3, 3},
		{[]string{"01", "02", "10"}, 3, 3},
		{[]string{`"1.1"`, `"1.10"`, `"01"`, `"1"`}, 4, 4},
		{[]string{"1.1", "1.10", "2"}, 0, 3},
		{[]string{"1", "1.0", "2"}, 0, 2},
		{wages, 0, 30},
	} {
		s, _, err := drawCycling(t, c.cells, spec.Spec{Cluster: "c", Covariates: []string{"c"}})
		if err != nil {
			t.Fatal(err)
		}
		if levels, clusters := len(s.Controls[0].Levels), int(slices.Max(s.Groups))+1; levels != c.levels || clusters != c.clusters {
			t.Errorf("%v: %d levels and %d clusters", c.cells, levels, clusters)
		}
	}
}

func TestConditionsOnCodesAndDates(t *testing.T) {
	codes := []string{`"1.1"`, `"1.10"`, `"02"`}
	midnights := func(clock string) []string {
		return []string{"2020-01-30" + clock, "2020-01-31" + clock, "2020-02-01" + clock}
	}
	type test struct {
		cells []string
		where string
		rows  int
		warns bool
	}
	tests := []test{
		{codes, `c == "1.1"`, 20, true},
		{codes, `c != 1.10`, 40, true},
		{codes, `c == 2`, 20, false},
		{[]string{"30-39", "part-time"}, `c == 30-39`, 30, false},
		{[]string{"30-39", "part-time"}, `c != part-time`, 30, false},
		{codes, `c < 2`, 40, false},
		{[]string{"1", "2"}, `c == "1.0"`, 30, false},
		{midnights(""), "c >= 2020-01-31 00:00:00", 40, false},
		{midnights(" 14:00:00"), "c <= 2020-01-31", 20, true},
		{midnights(" 14:00:00"), "c < 2020-02-01", 40, false},
		{midnights(" 14:00:00"), "c < 2020-01-31T13:00", 20, false},
		{midnights("T00:00:00+01:00"), "c == 2020-01-30T23:00:00Z", 20, false},
	}
	clocks := []string{"", "T00:00:00Z", " 00:00:00", " 00:00", "T00:00:00.000", " 00:00:00-05:00", " 00:00:00 UTC", " 12:00:00 AM"}
	for _, clock := range clocks {
		for operator, rows := range map[string]int{"<=": 40, "<": 20, "==": 20, "!=": 40, ">": 20, ">=": 40} {
			tests = append(tests, test{midnights(clock), "c " + operator + " 2020-01-31", rows, false})
		}
	}
	for _, c := range tests { // the same rules hold inside a formula
		operator, value, _ := strings.Cut(c.where[len("c "):], " ")
		if strings.Contains(value, " ") {
			value = `"` + value + `"`
		}
		c.where = "x < 99 & c " + operator + " " + value
		tests = append(tests, c)
	}
	for _, c := range tests {
		s, said, err := drawCycling(t, c.cells, spec.Spec{Where: []string{c.where}})
		if err != nil {
			t.Errorf("%s on %v: %v", c.where, c.cells, err)
		} else if len(s.X) != c.rows || hasWarning(said, notice.FileReading, "where") != c.warns {
			t.Errorf("%s on %v: %d rows, with %v", c.where, c.cells, len(s.X), said)
		}
	}
	_, _, err := drawCycling(t, codes, spec.Spec{Where: []string{`c != "2"`}})
	if !isRefusal(err, notice.ValueNotHeld, "where") {
		t.Errorf("a code that is not there: %v", err)
	}
}
