package typeset_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core/internal/reporttest"
	"rkdlab/core/internal/typeset"
)

func needLaTeX(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
}

// compiled returns the PDF's path, and fails the test at an overfull box.
func compiled(t *testing.T, points int, body []byte) string {
	t.Helper()
	needLaTeX(t)
	folder := t.TempDir()
	document := fmt.Sprintf("\\documentclass[%dpt]{article}\\usepackage{booktabs}\\begin{document}\n%s\\end{document}", points, body)
	reporttest.Must(0, os.WriteFile(filepath.Join(folder, "table.tex"), []byte(document), 0o600))
	command := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex")
	command.Dir = folder
	log, err := command.CombinedOutput()
	faults := regexp.MustCompile(`(Overfull|Float too large|! ).*`).FindAll(log, -1)
	if err != nil || faults != nil {
		t.Fatalf("at %dpt: %v\n%s", points, err, bytes.Join(faults, []byte("\n")))
	}
	return filepath.Join(folder, "table.pdf")
}

func written(write func(*bytes.Buffer, typeset.Sheet), s typeset.Sheet) string {
	var out bytes.Buffer
	write(&out, s)
	return out.String()
}

// sheetOf has the same heading and cells in each column.
func sheetOf(columns int, heading string, cells ...typeset.Cell) typeset.Sheet {
	s := typeset.Sheet{Title: "Effects", Header: make([]typeset.Level, 1), Panels: make([]typeset.Panel, 1), Notes: []string{"Some words."}}
	for i := range columns {
		s.Header[0].Texts = append(s.Header[0].Texts, fmt.Sprintf("%s %c", heading, 'A'+i))
		s.Numbers = append(s.Numbers, fmt.Sprintf("(%d)", i+1))
	}
	for _, cell := range cells {
		s.Panels[0].Add("Cost-equalizing grants", slices.Repeat([]typeset.Cell{cell}, columns))
	}
	return s
}

func TestSixColumnsAreOneTable(t *testing.T) {
	var all []string
	for _, s := range []typeset.Sheet{
		sheetOf(6, "Personnel, administration and Arbeitslosenversicherung", typeset.Cell{"-0.160***", "(0.166)"}),
		sheetOf(6, "Pay", typeset.Cell{"-0.00012***", "(0.00004)", "[-0.00020, -0.00004]"}),
		sheetOf(6, "Pay", typeset.Cell{"-12345.6***", "(1234.5)"}),
	} {
		code := written(typeset.LaTeX, s)
		if strings.Count(code, `\begin{tabular}`) != 1 {
			t.Errorf("it is split:\n%s", code)
		}
		all = append(all, code)
	}
	for _, points := range []int{10, 11, 12} {
		compiled(t, points, []byte(strings.Join(all, "\\clearpage\n")))
	}
}

func TestPointsAlignOnPaper(t *testing.T) {
	s := sheetOf(1, "Pay", typeset.Cell{"-0.125***", "(0.125)"}, typeset.Cell{"1,000.125*", "(10.125)"}, typeset.Cell{"<0.125"})
	pdf := compiled(t, 12, []byte(written(typeset.LaTeX, s)))
	boxes, err := exec.CommandContext(t.Context(), "pdftotext", "-bbox", pdf, "-").Output()
	if err != nil {
		t.Skip("pdftotext is not installed")
	}
	// At 10pt a parenthesis is 3.89pt wide, and a star 4.08pt. Poppler may or may not take stars for part of the word.
	var ends []float64
	for _, word := range regexp.MustCompile(`xMax="([\d.]+)"[^>]*>[^<]*\.125(\)?)(∗*)<`).FindAllStringSubmatch(string(boxes), -1) {
		end := reporttest.Must(strconv.ParseFloat(word[1], 64))
		ends = append(ends, end-3.89*float64(len(word[2]))-4.08*float64(len([]rune(word[3]))))
	}
	if len(ends) != 5 || math.Abs(slices.Max(ends)-slices.Min(ends)) > 0.2 {
		t.Errorf("the last digits end at %v", ends)
	}
}

func TestPointsAlignInText(t *testing.T) {
	s := sheetOf(1, "Pay", typeset.Cell{"-0.12***", "(0.12)"}, typeset.Cell{"100.1", "(10.1)"})
	var places []int
	for line := range strings.Lines(written(typeset.Text, s)) {
		if strings.Contains(line, ".1") {
			places = append(places, strings.Index(line, ".1"))
		}
	}
	if len(places) != 4 || len(slices.Compact(places)) != 1 {
		t.Errorf("the points stand at %v", places)
	}
}

func TestThePreviewBreaksWhereTheFileDoes(t *testing.T) {
	s := sheetOf(14, "Pay", slices.Repeat([]typeset.Cell{{"-0.160***", "(0.166)"}}, 40)...)
	// Each letter is a page, a table or a row of estimates.
	outline := func(text, page, table, row string) string {
		marked := strings.NewReplacer(page, "\x01P", table, "\x01T", row, "\x01R").Replace(text)
		return strings.Join(regexp.MustCompile("\x01.").FindAllString(marked, -1), "")
	}
	file := outline(written(typeset.LaTeX, s), `\begin{table}`, `\begin{tabular}`, `\addlinespace`)
	preview := outline(written(typeset.Preview, s), "<div>\n", "<table", `rowspan="2"`)
	if file != preview || strings.Count(file, "P") < 3 || strings.Count(file, "R") < 80 {
		t.Errorf("the file is %q, and the preview %q", file, preview)
	}
}

func TestGreekIsSetAsSymbols(t *testing.T) {
	s := sheetOf(1, "Pay", typeset.Cell{"1.0"})
	s.Notes = []string{
		"α β γ δ ε ζ η θ ι κ λ μ ν ξ ο π ρ ς σ τ υ φ χ ψ ω",
		"Α Β Γ Δ Ε Ζ Η Θ Ι Κ Λ Μ Ν Ξ Ο Π Ρ Σ Τ Υ Φ Χ Ψ Ω × ± ≠ ° ² ½ § ‘a’ “b”",
	}
	code := written(typeset.LaTeX, s)
	reporttest.Contains(t, code, `$\beta$`, `$\Delta$`)
	reporttest.Lacks(t, code, `\rkdchar`)
	compiled(t, 12, []byte(code))
	s.Title = "工资 and 工"
	if got := string(typeset.Unsettable(s)); got != "工资" {
		t.Errorf("pdfLaTeX is said to lack %q", got)
	}
}
