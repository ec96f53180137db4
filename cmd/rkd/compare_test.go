package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rkdlab/core"
)

const comparePanel = "compare ../../core/testdata/panel.csv --effects mean --running x --kink 0 --slope-left 0.5 --slope-right 2.5 "

func TestFlagsMakeColumns(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"spec":  `{"outcome": "whole"}`,
		"study": `{"columns": [{"title": "Pay", "spec": {"outcome": "y"}}]}`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for flags, want := range map[string]string{
		"--outcome y":                                   "y",
		"--outcome y --vary outcome=whole":              "y|whole",
		"--vary outcome=y --vary outcome=whole":         "y|whole",
		"--outcome y --vary order=2 --vary order=1":     "order 2|order 1",
		"--outcome y --vary slope-left=1":               "slope-left 0.5|slope-left 1",
		"--outcome y --bandwidth 0.5 --vary bandwidth=": "bandwidth 0.5|chosen bandwidth",
		"--outcome y --vary where=age>30":               "all rows|age>30",
		"--study FOLDER/spec":                           "whole",
		"--study FOLDER/study --vary outcome=whole":     "Pay|whole",
	} {
		args := strings.Fields(comparePanel + flags)
		for i := range args {
			args[i] = strings.Replace(args[i], "FOLDER", folder, 1)
		}
		var titles []string
		for _, column := range decoded[core.Comparison](t, "", args...).Columns {
			titles = append(titles, column.Title+column.Reason)
		}
		got := strings.Join(titles, "|")
		if got != want {
			t.Errorf("%s gives %s", flags, got)
		}
	}
}

func TestCompareRefuses(t *testing.T) {
	for flags, want := range map[string]string{
		"--outcome y --vary order":               "a key and a value",
		"--outcome y --vary ordr=1":              `"order"`,
		"--vary order=1":                         "outcome: ",
		"--outcome y --by age --by region":       "factor(age, region)",
		"--outcome y --panels quantile":          "no panel",
		"--outcome y --panels mean --format csv": "no panels",
	} {
		stdout, stderr, exit := rkd(t, "", strings.Fields(comparePanel+flags)...)
		if exit != 1 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q, %q", flags, exit, stdout, stderr)
		}
	}
}

func TestStandardInputIsLimitedAsAFileIs(t *testing.T) {
	_, err := io.ReadAll(&limited{Reader: strings.NewReader("more"), size: 1 << 40})
	if err == nil || !strings.Contains(err.Error(), "size limit") {
		t.Error(err)
	}
}
