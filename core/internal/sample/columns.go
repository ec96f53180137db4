package sample

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// A column is a table's column, or a formula, as one role uses it: as numbers, or as categories.
type column struct {
	name string
	// role is the key of the setting that uses it.
	role       string
	index      int
	values     []float64
	categories *table.Categories

	// A formula has a node in place of an index, and either a result or, for a factor, parts.
	node   *formula.Node
	result *formula.Result
	parts  []*column
	// inputs holds the columns that a formula used as numbers, by index.
	inputs map[int][]float64
}

type roles struct {
	outcome, running, treatment, weights, cluster *column
	covariates                                    []*column
}

func (r *roles) all() []*column {
	all := append([]*column{r.outcome, r.running, r.treatment, r.weights, r.cluster}, r.covariates...)
	return slices.DeleteFunc(all, func(c *column) bool { return c == nil })
}

const (
	clusterRole   = "cluster"
	covariateRole = "covariates"
)

// load finds and parses the columns, and respells their names in s.
func (d *drawer) load(s *spec.Spec) (*roles, error) {
	var failure error
	find := func(role string, name *string) *column {
		if *name == "" && role != covariateRole || failure != nil {
			return nil
		}
		c, err := d.resolve(role, *name)
		if err != nil {
			failure = d.explain(role, *name, err)
			return nil
		}
		*name = c.name
		return c
	}
	r := &roles{
		outcome: find("outcome", &s.Outcome), running: find("running", &s.Running), treatment: find("treatment", &s.Treatment),
		weights: find("weights", &s.Weights), cluster: find(clusterRole, &s.Cluster),
	}
	for i := range s.Covariates {
		r.covariates = append(r.covariates, find(covariateRole, &s.Covariates[i]))
	}
	if failure != nil {
		return nil, failure
	}
	var indexes []int
	for _, c := range r.all() {
		if c.node == nil {
			indexes = append(indexes, c.index)
		}
	}
	if _, err := d.table.Numbers(d.job.Context(), indexes...); err != nil { // in one pass
		return nil, err
	}
	for _, c := range r.all() {
		if err := d.fill(c); err != nil {
			return nil, d.explain(c.role, c.name, err)
		}
	}
	return r, nil
}

// fill gives a column its values or categories.
func (d *drawer) fill(c *column) error {
	if c.node != nil {
		return d.compute(c)
	}
	numbers, err := d.numbers(c.index)
	if err != nil {
		return err
	}
	return d.adopt(c, numbers)
}

// adopt reads a column as numbers, or as categories where its role allows and its cells need it.
func (d *drawer) adopt(c *column, numbers *table.Numbers) (err error) {
	name := words.Quote(c.name)
	switch {
	case numbers.Text && (c.role == clusterRole || c.role == covariateRole):
		c.categories, err = d.table.Categories(d.job.Context(), c.index)
		d.passOn(numbers.Warnings)
	case numbers.Text:
		err = d.notNumbers(c, numbers)
	case len(d.table.Reading.Cautions) > 0 && !slices.ContainsFunc(numbers.Values, func(v float64) bool { return !math.IsNaN(v) }):
		err = notice.Refuse(notice.NoRowsLeft, "No rows are left, since "+name+" is missing in all.",
			strings.Join(d.table.Reading.Cautions, " "))
	case c.role == clusterRole:
		err = d.adoptIdentifiers(c, numbers, "clusters")
	case c.role == covariateRole && numbers.Codes:
		err = d.adoptCodes(c, numbers)
	default:
		c.values = numbers.Values
		d.passOn(numbers.Warnings)
		if c.role == covariateRole && d.table.Columns[c.index].Labelled {
			d.warnOfReading(c.role, "The covariate "+name+" has value labels, and enters as one number, as it would in Stata.",
				"For an indicator for each value, write factor("+formula.QuoteName(c.name)+").")
		}
	}
	return err
}

func (d *drawer) notNumbers(c *column, numbers *table.Numbers) error {
	row := slices.Index(numbers.Values, math.Inf(1))
	cell := strings.TrimSpace(d.table.Cell(row, c.index))
	remedy := "Choose another column, convert it to numbers, or check how the file was read."
	if moment, isDate := formula.ParseMoment(cell); isDate {
		day := moment.Clock().Format(time.DateOnly)
		remedy = fmt.Sprintf("To count days, subtract a date, as in %s - date(%q).", formula.QuoteName(c.name), day)
	}
	cause := fmt.Sprintf("The column %s holds text such as %s (%s), not numbers.",
		words.Quote(c.name), words.Quote(cell), d.table.Locate([]int{row}, 1))
	return notice.Refuse(notice.TextAsNumber, cause, remedy)
}
