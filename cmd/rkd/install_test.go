package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rkdlab/core"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheManualsRLinesRun(t *testing.T) {
	if exec.Command("Rscript", "-e", "library(jsonlite)").Run() != nil {
		t.Skip("R or its package jsonlite is missing")
	}
	folder := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", folder, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for name, text := range map[string]string{
		"lines.R":    regexp.MustCompile("(?s)```r\n(.*?)```").FindStringSubmatch(read(t, "../../docs/install.md"))[1],
		"claims.csv": read(t, "../../core/testdata/panel.csv"),
		"spec.json":  `{"outcome": "y", "running": "x", "kink": 0, "slopeLeft": 0.5, "slopeRight": 2.5, "bandwidth": 0.8}`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	// That spec is the case "tricube", whose values R computed on its own.
	var cases map[string]struct {
		Want map[string]map[string][]float64
	}
	if err := json.Unmarshal([]byte(read(t, "../../core/testdata/expected.json")), &cases); err != nil {
		t.Fatal(err)
	}
	want := fmt.Sprintf("%.9f", cases["tricube"].Want["mean"]["estimate"][0])
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Chdir(folder)
	printed, err := exec.Command("Rscript", "lines.R").CombinedOutput()
	if err != nil || !strings.Contains(string(printed), want[:len(want)-2]) {
		t.Errorf("%v: want %s in %s", err, want, printed)
	}
}

func TestEveryFileHasTheSameVersion(t *testing.T) {
	for path, form := range map[string]string{"../../package.json": `"version": "%s"`, "../../CITATION.cff": "\nversion: %s\n"} {
		if !strings.Contains(read(t, path), fmt.Sprintf(form, core.Version)) {
			t.Errorf("%s is not at version %s", path, core.Version)
		}
	}
}
