package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
)

func rkd(t *testing.T, stdin string, args ...string) (stdout, stderr string, exit int) {
	var out, errs bytes.Buffer
	exit = run(t.Context(), args, strings.NewReader(stdin), &out, &errs)
	return out.String(), errs.String(), exit
}

func decoded[T any](t *testing.T, stdin string, args ...string) (value T) {
	t.Helper()
	stdout, stderr, exit := rkd(t, stdin, append(args, "--format", "json")...)
	if err := json.Unmarshal([]byte(stdout), &value); err != nil || exit != 0 || stderr != "" {
		t.Fatalf("exit %d, %v: %s", exit, err, stderr)
	}
	return value
}

const design = "--outcome y --running x --kink 0 --slope-left -1 --slope-right 1"

func TestFlagsOverrideASpecFile(t *testing.T) {
	sample := filepath.Join(t.TempDir(), "sample.csv")
	spec := filepath.Join(t.TempDir(), "spec.json")
	_, stderr, exit := rkd(t, "", "simulate", "--design", "paper", "--n", "900", "--write", sample)
	if exit != 0 {
		t.Fatal(stderr)
	}
	text, err := os.ReadFile(sample)
	if err := errors.Join(err, os.WriteFile(spec, []byte(`{"order": 1, "kernel": "uniform", "kink": 3}`), 0o600)); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields("estimate - --order 3 --where x>-1 --where y<9 " + design)
	result := decoded[core.Result](t, string(text), append(args, "--spec", spec)...)
	s := result.Spec
	if s.Order != 3 || s.Kernel != "uniform" || *s.Kink != 0 || len(s.Where) != 2 || result.Sample.Used != 900 {
		t.Errorf("%v on %d rows", s.Texts(), result.Sample.Used)
	}
}

func TestRefusalsGoToStandardError(t *testing.T) {
	for args, want := range map[string]string{
		"estimate":                                    "give one data file",
		"estimate absent.csv " + design:               "cannot read the data file",
		"estimate - --outcome y":                      "running: ",
		"estimate - --bandwdth 1":                     `"bandwidth"`,
		"estimate - --format docx":                    "latex",
		"estimate - --kink 1 " + design:               "more than once",
		"estimate - --separator colon " + design:      "semicolon",
		"simulate --design lea --n 100":               "lee",
		"simulate --design lee --n 5 --samples 2":     "kink: ",
		"simulate --design lee --write a --samples 2": "not both",
	} {
		stdout, stderr, exit := rkd(t, "", strings.Fields(args)...)
		if exit != 1 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q, %q", args, exit, stdout, stderr)
		}
	}
}

func TestTextOutputs(t *testing.T) {
	const panel = " ../../core/testdata/panel.csv " + design
	for args, want := range map[string]string{
		"estimate --help":                            "rkd estimate sample.csv --outcome y",
		"estimate" + panel:                           "Read 900 rows and 11 columns",
		"diagnose" + panel:                           "Placebo kinks: ",
		"simulate --design null --n 500 --samples 5": "Rejections: significance",
	} {
		stdout, stderr, exit := rkd(t, "", strings.Fields(args)...)
		if exit != 0 || !strings.Contains(stdout, want) {
			t.Errorf("%s: exit %d, %q, %q", args, exit, stdout, stderr)
		}
	}
}

// shared returns the folder of public data and reference cases, which is not part of the repository.
func shared(t *testing.T) string {
	const folder = "../../../shared/"
	if _, err := os.Stat(folder + "reference/check"); err != nil {
		t.Skip("there is no shared folder beside the repository")
	}
	return folder
}

func TestSharedCases(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the shared checker needs python3")
	}
	folder := shared(t)
	binary := filepath.Join(t.TempDir(), "rkd")
	for _, args := range [][]string{
		{"go", "build", "-o", binary, "."},
		{"python3", folder + "reference/check", binary, folder + "reference/cases.json"},
		{"python3", folder + "reference/check", binary, folder + "awkward/cases.json"},
	} {
		if out, err := exec.CommandContext(t.Context(), args[0], args[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
	}
}

func TestPublishedDesignsAreReadRightly(t *testing.T) {
	checks := func(file, flags string) map[string]diagnose.Check {
		byName := map[string]diagnose.Check{}
		args := append([]string{"diagnose", shared(t) + "data/" + file}, strings.Fields(flags)...)
		for _, c := range decoded[diagnose.Report](t, "", args...).Checks {
			byName[c.Name] = c
		}
		return byName
	}
	austria := "--outcome duration --running age --kink 50 --slope-left 0 --slope-right 1 --where female==TRUE --where period==TRUE"
	c := checks("austria-durations.csv", austria)["outcome-jump"]
	if !c.Flagged {
		t.Error(c.Reading)
	}
	c = checks("true-kink.dta", design)["placebo"]
	if *c.P > 0.05 || c.Flagged {
		t.Error(c.Reading)
	}
	c = checks("curved-no-kink.dta", design)["placebo"]
	if *c.P <= 0.05 {
		t.Error(c.Reading)
	}
	c = checks("curved-no-kink.dta", design+" --order 1 --bandwidth 1")["placebo"]
	if !c.Flagged {
		t.Error(c.Reading)
	}
}
