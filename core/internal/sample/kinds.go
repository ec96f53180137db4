package sample

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/table"
)

// CovariateKind is how a covariate enters the fits.
type CovariateKind struct {
	// Text is the covariate as it was given.
	Text string `json:"text"`
	// Name is the same without any factor(…).
	Name       string `json:"name"`
	Categories bool   `json:"categories"`
	// Other is the text that makes it enter the other way, if it can.
	Other string `json:"other,omitempty"`
	// Question is asked of a number that looks like a year or a code.
	Question string `json:"question,omitempty"`
}

// CovariateKinds says how each covariate enters. One that cannot be read has only its text, which is also its name.
func CovariateKinds(j *job.Job, t *table.Table, texts []string) []CovariateKind {
	d := newDrawer(j, t, &notice.List{})
	kinds := []CovariateKind{}
	for _, text := range texts {
		kind, err := d.kindOf(text)
		if err != nil {
			kind = CovariateKind{Name: text}
		}
		kind.Text = text
		kinds = append(kinds, kind)
	}
	return kinds
}

func (d *drawer) kindOf(text string) (CovariateKind, error) {
	c, err := d.resolve(covariateRole, text)
	if err != nil {
		return CovariateKind{}, err
	}
	if c.node != nil && c.node.Calls("factor") {
		return d.kindOfFactor(c.node)
	}
	err = d.fill(c)
	kind := CovariateKind{Name: c.name, Categories: c.categories != nil}
	if err != nil || kind.Categories {
		return kind, err
	}
	values, repeat := d.distinctValues(c.values)
	if !repeat {
		return kind, nil
	}
	if c.node != nil {
		kind.Other = "factor(" + c.name + ")"
		kind.Question = questionOf("", values, false)
		return kind, nil
	}
	kind.Other = "factor(" + formula.QuoteName(c.name) + ")"
	kind.Question = questionOf(c.name, values, d.table.Columns[c.index].Labelled)
	return kind, nil
}

func (d *drawer) kindOfFactor(node *formula.Node) (CovariateKind, error) {
	kind := CovariateKind{Categories: true}
	var names []string
	for _, arg := range node.Args {
		part, err := d.columnOf(covariateRole, arg)
		if err != nil {
			return kind, err
		}
		names = append(names, part.name)
		if len(node.Args) == 1 && d.fill(part) == nil && part.categories == nil {
			kind.Other = part.name
		}
	}
	kind.Name = strings.Join(names, " × ")
	return kind, nil
}

// mostCounted bounds the time that a measurement takes. A column with more values is offered no categories.
const mostCounted = 50_000

// distinctValues gives up, and reports false, once there are too many to count or for each to have two rows.
func (d *drawer) distinctValues(column []float64) (values []float64, repeat bool) {
	seen := map[float64]bool{}
	for _, v := range column {
		d.job.Tick(8)
		if !order.Finite(v) || seen[v] {
			continue
		}
		seen[v] = true
		values = append(values, v)
		if len(values) > min(mostCounted, len(column)/2) {
			return nil, false
		}
	}
	return values, true
}

const (
	firstYear = 1850
	lastYear  = 2100
	// A year may also be written with two digits, or counted from the first.
	lastShortYear = 99
)

var (
	nameWords = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)
	// amountWords anywhere in a name mark a quantity, as in years_of_schooling or weeks_last_year.
	amountWords = strings.Fields("age years yrs schooling educ education experience tenure weeks days hours months per last n num count")
	// The other words count at the end of a name: birth_year and home_state, but not state_population.
	yearWords = strings.Fields("year yr cohort")
	codeWords = strings.Fields("id code fips zip postcode naics sic nace isco region state county district province country city " +
		"municipality office firm school industry ind sector occupation occ race ethnicity type group category month quarter qtr wave")
)

// questionOf judges a number by its name, its distinct values and whether they have labels. Two values enter alike either way.
func questionOf(name string, values []float64, labelled bool) string {
	if len(values) <= 2 || slices.ContainsFunc(values, func(v float64) bool { return v != math.Floor(v) }) {
		return ""
	}
	var last string
	for _, word := range nameWords.FindAllString(name, -1) {
		last = strings.ToLower(word)
		if slices.Contains(amountWords, last) {
			return ""
		}
	}
	within := func(least, most float64) bool { return slices.Min(values) >= least && slices.Max(values) <= most }
	namedAsCode := slices.Contains(codeWords, last) || strings.HasSuffix(last, "code") || strings.HasSuffix(last, "fips")
	switch {
	case within(firstYear, lastYear) || slices.Contains(yearWords, last) && within(0, lastShortYear):
		return "This looks like a year, and enters as a straight trend. Give each year its own level?"
	case namedAsCode || labelled:
		return "This looks like a code, and enters as one number. Use categories?"
	}
	return ""
}
