package sample

import (
	"slices"
	"strings"
	"testing"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
)

// kinds.rds is written by kinds.R.
const kindsFile = "testdata/kinds.rds"

func TestConditionsOnRColumns(t *testing.T) {
	data := fileOf(t, kindsFile)
	for where, want := range map[string][]int32{
		"long == 1152921504606847232": {1, 2}, "long >= 1152921504606847232": {1, 2, 3},
		"id == 1152921504606846977": {1, 2}, "id > 1152921504606846977": {3}, "id == '1152921504606846977'": {1, 2},
		"iso == 'NA'": {0}, "iso != 'US'": {0, 3}, "is.na(iso)": {1}, "inlist(grade, 'mid', 'high')": {1, 2},
	} {
		s, said, err := drawFrom(data, spec.Spec{Where: []string{where}})
		if err != nil || !slices.Equal(s.Origin, want) || hasWarning(said, notice.FileReading, "where") {
			t.Errorf("%s: %v, %v, with %v", where, s, err, said)
		}
	}
}

func TestStoredNumbersAreClustersByValue(t *testing.T) {
	data := fileOf(t, kindsFile)
	for cluster, want := range map[string][]int32{"firm": {0, 1, 2, 3}, "long": {0, 1, 1, 2}, "id": {0, 1, 1, 2}} {
		if s, _, err := drawFrom(data, spec.Spec{Cluster: cluster}); err != nil || !slices.Equal(s.Groups, want) {
			t.Errorf("%s: %v, %v", cluster, s, err)
		}
	}
}

func TestWordingSaysWhatIsNotReadFromR(t *testing.T) {
	data := fileOf(t, kindsFile)
	notes := strings.Join(data.Reading.Notes, " ")
	if !strings.Contains(notes, "row names") || !strings.Contains(notes, `labels of the text in "sex"`) {
		t.Error(notes)
	}
	_, _, err := drawFrom(data, spec.Spec{Where: []string{"grade >= mid"}})
	if err == nil || !strings.Contains(err.Error(), "inlist(grade") {
		t.Error(err)
	}
	if _, said, _ := drawFrom(data, spec.Spec{Where: []string{"iso != NA"}}); len(said) == 0 || said[0].Code != notice.FileReading {
		t.Errorf("NA was taken as a value with %v", said)
	}
}

func TestNoRowsLeftNamesTheSettingThatLostThem(t *testing.T) {
	data := fileOf(t, kindsFile)
	for key, s := range map[string]spec.Spec{
		"outcome": {Outcome: "log(-y)"}, "weights": {Weights: "0 * y"}, "covariates": {Covariates: []string{"log(y - 3)", "sqrt(3 - y)"}},
	} {
		if _, _, err := drawFrom(data, s); !isRefusal(err, notice.NoRowsLeft, key) {
			t.Errorf("%s: %v", key, err)
		}
	}
}
