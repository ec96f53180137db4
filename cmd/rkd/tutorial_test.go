package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheTutorialRuns(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("spec.json", regexp.MustCompile("(?s)```json\n(.*?)```").FindSubmatch(page)[1], 0o600); err != nil {
		t.Fatal(err)
	}
	wants := []string{
		"^$", `(?s)b follows x, with a cap at 0\..*--slope-left=0\.04 --slope-right=0\n`,
		`a rise of \$10 in "Weekly benefit" raises the mean of "Spell" by 0\.[45]`, "Placebo kinks",
		`(?s)Spell +Log spell.*Bandwidth +800 +1,200 +1,600 +800`, `(?s)\\label\{tab:.*difference from column \(1\)`, "outcome,bin,left",
	}
	commands := regexp.MustCompile(`(?m)^rkd (.*?)( > \w+\.\w+)?$`).FindAllStringSubmatch(string(page), -1)
	if len(commands) != len(wants) {
		t.Fatalf("the tutorial has %d commands", len(commands))
	}
	for i, command := range commands {
		var args []string
		for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(command[1], -1) {
			args = append(args, strings.Trim(word, "'"))
		}
		stdout, stderr, exit := rkd(t, "", args...)
		if exit != 0 || !regexp.MustCompile(wants[i]).MatchString(stdout) {
			t.Errorf("%s: exit %d, %s\n%s", command[0], exit, stderr, stdout)
		}
	}
}
