package method

import (
	"fmt"
	"strings"

	"rkdlab/core/internal/words"
)

// Work is a paper to cite. Its authors are written "Family, Given".
type Work struct {
	Authors        []string
	Year           int
	Title, Journal string
	Volume         int
	Pages          string
}

// Framework is the paper behind the effects and the fits.
var Framework = Work{
	Authors: []string{"Wang, Zhixin", "Zhang, Zhengyu"}, Year: 2025, Journal: "arXiv 2506.11663",
	Title: "A Unified Framework for Identification and Inference of Local Treatment Effects in Sharp Regression Kink Designs",
}

// Text returns the work as an entry in a list of references.
func (w Work) Text() string {
	text := fmt.Sprintf("%s (%d). %s. %s", words.List(w.Authors, "and"), w.Year, w.Title, w.Journal)
	if w.Volume > 0 {
		text += fmt.Sprintf(" %d, %s", w.Volume, w.Pages)
	}
	return text + "."
}

// BibTeX returns the work as a BibTeX entry.
func (w Work) BibTeX() string {
	family, _, _ := strings.Cut(w.Authors[0], ",")
	entry := fmt.Sprintf("@article{%s%d,\n  author = {%s},\n  title = {{%s}},\n  journal = {%s},\n  year = {%[2]d},\n",
		strings.ToLower(family), w.Year, strings.Join(w.Authors, " and "), w.Title, w.Journal)
	if w.Volume > 0 {
		entry += fmt.Sprintf("  volume = {%d},\n  pages = {%s},\n", w.Volume, strings.Replace(w.Pages, "–", "--", 1))
	}
	return entry + "}"
}
