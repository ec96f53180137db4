package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/report"
	"rkdlab/core/table"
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
		"--each outcome=y,whole --each order=1,2":       "y, order 1|y, order 2|whole, order 1|whole, order 2",
		"--vary outcome=y --each bandwidth=1,":          "bandwidth 1|chosen bandwidth",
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
		"--outcome y --each order":               "a key and its values",
		"--outcome y --each order=1,x":           "whole number",
		"--outcome y --decimals 11":              "decimals: ",
		"--outcome y --name y":                   "--name takes",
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

func TestTheCommandOfAComparisonWritesItsTable(t *testing.T) {
	args := append(strings.Fields(comparePanel), "--each", "outcome=y,pmin(y, 7)", "--each", "covariates=,[age,region]",
		"--stars", "--interval=false", "--decimals", "2", "--caption", "It's mine",
		"--note", "A & B", "--note-only", "--name", "y=Pay = net")
	want, _, _ := rkd(t, "", append(args, "--format", "latex")...)
	c := decoded[core.Comparison](t, "", args...)
	command, _, studyFile := report.CompareCommand("../../core/testdata/panel.csv", table.Options{}, &c)
	words, err := exec.CommandContext(t.Context(), "sh", "-c", `rkd() { printf '%s\n' "$@"; }; `+command+" --format latex").Output()
	if err != nil || studyFile != "" {
		t.Fatal(command, err)
	}
	got, stderr, _ := rkd(t, "", strings.Split(strings.TrimSpace(string(words)), "\n")...)
	if got != want || !strings.Contains(got, `\multicolumn{2}{c}{Pay = net}`) || !strings.Contains(got, `\caption{It's mine}`) {
		t.Errorf("%s gives\n%s%s\nand not\n%s", command, stderr, got, want)
	}
}

func TestEveryTableWarnsOfWhatLaTeXCannotSet(t *testing.T) {
	for _, verb := range []string{"estimate", "compare", "diagnose"} {
		args := strings.Fields(strings.Replace(comparePanel, "compare", verb, 1) + "--outcome y --outcome-label 工资 --format latex")
		_, stderr, exit := rkd(t, "", args...)
		if exit != 0 || !strings.Contains(stderr, "工 资") || !strings.Contains(stderr, "XeLaTeX") {
			t.Errorf("%s: exit %d, %s", verb, exit, stderr)
		}
	}
}
