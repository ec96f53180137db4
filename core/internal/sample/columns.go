package sample

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// A column is a table's column as one role uses it: as numbers, or as categories.
type column struct {
	name, role string
	index      int
	values     []float64
	categories *table.Categories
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
	covariateRole = "covariate"
)

// load finds and parses the columns, and respells their names in s.
func (d *drawer) load(s *spec.Spec) (*roles, error) {
	var failure error
	find := func(role string, name *string) *column {
		if *name == "" && role != covariateRole || failure != nil {
			return nil
		}
		index, err := d.table.Find(*name)
		if err != nil {
			failure = fmt.Errorf("%s: %w", role, err)
			return nil
		}
		*name = d.table.Columns[index].Name
		return &column{name: *name, role: role, index: index}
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
	all := r.all()
	indexes := make([]int, len(all))
	for i, c := range all {
		indexes[i] = c.index
	}
	numbers, err := d.table.Numbers(d.job.Context(), indexes...)
	for i := 0; err == nil && i < len(all); i++ {
		err = d.adopt(all[i], numbers[i])
	}
	return r, err
}

// adopt reads a column as numbers, or as categories where its role allows and its cells need it.
func (d *drawer) adopt(c *column, numbers *table.Numbers) (err error) {
	name := words.Quote(c.name)
	switch {
	case numbers.Text && (c.role == clusterRole || c.role == covariateRole):
		c.categories, err = d.table.Categories(d.job.Context(), c.index)
	case numbers.Text:
		err = fmt.Errorf("%s: the column %s holds text such as %s, not numbers. Choose another column, convert it to numbers, or check how the file was read",
			c.role, name, d.firstUnreadable(c.index, numbers))
	case len(d.table.Reading.Cautions) > 0 && !slices.ContainsFunc(numbers.Values, func(v float64) bool { return !math.IsNaN(v) }):
		err = fmt.Errorf("%s: no rows are left, since %s is missing in all. %s", c.role, name, strings.Join(d.table.Reading.Cautions, " "))
	case c.role == clusterRole:
		err = d.adoptCluster(c, numbers)
	case c.role == covariateRole && numbers.Codes:
		err = d.adoptCodes(c, numbers)
	default:
		c.values = numbers.Values
		d.passOn(numbers.Cautions)
		if c.role == covariateRole && d.table.Columns[c.index].Labelled {
			d.warnings.Add(notice.FileReading, "The covariate %s has value labels, and enters as one number, as it would in Stata. "+
				"For an indicator for each value, decode it to a string first.", name)
		}
	}
	return err
}

func (d *drawer) firstUnreadable(index int, numbers *table.Numbers) string {
	row := slices.Index(numbers.Values, math.Inf(1))
	return fmt.Sprintf("%s (%s)", words.Quote(strings.TrimSpace(d.table.Cell(row, index))), d.table.Locate([]int{row}, 1))
}
