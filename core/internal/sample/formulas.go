package sample

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// resolve finds what a setting's text stands for: a column if one has that name, and otherwise a formula.
func (d *drawer) resolve(role, text string) (*column, error) {
	index, err := d.table.Find(text)
	if err == nil {
		return d.plain(role, index), nil
	}
	if !formula.IsMoreThanName(text) {
		return nil, formula.WithNameAdvice(err, strings.TrimSpace(text))
	}
	node, err := formula.Parse(text, d.isColumn)
	if err != nil {
		return nil, err
	}
	if err := d.preload(node); err != nil {
		return nil, err
	}
	c, err := d.columnOf(role, node)
	if err == nil && c.node != nil {
		c.name = text
	}
	return c, err
}

func (d *drawer) plain(role string, index int) *column {
	return &column{name: d.table.Columns[index].Name, role: role, index: index}
}

func (d *drawer) columnOf(role string, node *formula.Node) (*column, error) {
	if !node.IsName() {
		return &column{name: node.Source, role: role, node: node}, nil
	}
	index, err := d.table.Find(node.Text)
	if err != nil {
		return nil, node.Place(formula.WithNameAdvice(err, node.Text))
	}
	return d.plain(role, index), nil
}

func (d *drawer) isColumn(name string) bool {
	_, err := d.table.Find(name)
	return err == nil
}

// preload parses the columns that a formula names, in one pass over the file.
func (d *drawer) preload(node *formula.Node) error {
	var indexes []int
	node.Find(func(n *formula.Node) bool {
		if n.IsName() {
			if index, err := d.table.Find(n.Text); err == nil {
				indexes = append(indexes, index)
			}
		}
		return false
	})
	_, err := d.table.Numbers(d.job.Context(), indexes...)
	return err
}

// explain makes a fault in a setting's text a refusal of that setting, with its place if it has one.
func (d *drawer) explain(setting, text string, err error) error {
	if stopped := d.job.Context().Err(); stopped != nil {
		return stopped
	}
	refusal := notice.AsRefusal(err)
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		refusal = d.withOddName(text, fault)
		refusal.Cause = fmt.Sprintf("In %s, at character %d: %s", words.Quote(text), fault.Character(text), refusal.Cause)
	}
	refusal.Settings = []string{setting}
	d.adviseOnModel(refusal, setting, text)
	return refusal
}

// withOddName adds the remedy for a fault inside a column's name that lacks its backticks.
func (d *drawer) withOddName(text string, fault *formula.Error) *message.Refusal {
	refusal := notice.AsRefusal(fault)
	for _, c := range d.table.Columns {
		quoted := formula.QuoteName(c.Name)
		at := strings.Index(text, c.Name)
		if at >= 0 && at <= fault.Start && fault.Start < at+len(c.Name) && !strings.Contains(text, quoted) && len(c.Name) > 1 {
			refusal.Remedy = strings.TrimSpace(fmt.Sprintf("%s For the column %s, write %s.", refusal.Remedy, words.Quote(c.Name), quoted))
			break
		}
	}
	return refusal
}

// compute evaluates a column that is a formula.
func (d *drawer) compute(c *column) error {
	if c.node.Calls("factor") && (c.role == clusterRole || c.role == covariateRole) {
		return d.adoptFactor(c)
	}
	return d.evaluate(c, formula.Evaluate)
}

func (d *drawer) evaluate(c *column, as func(*job.Job, *formula.Node, formula.Source) (*formula.Result, error)) (err error) {
	c.result, err = as(d.job, c.node, source{d, c})
	if err != nil {
		return err
	}
	c.values = c.result.Values
	return d.checkPercent(c)
}

// checkPercent refuses 4% beside a column whose own 4% is read as 4.
func (d *drawer) checkPercent(c *column) error {
	percent := c.node.Find(func(n *formula.Node) bool { return n.Kind == formula.Number && strings.HasSuffix(n.Text, "%") })
	if percent == nil {
		return nil
	}
	for index, values := range c.inputs {
		for row, value := range values {
			d.job.Tick(8)
			if order.Finite(value) && strings.Contains(d.table.Cell(row, index), "%") {
				cause := fmt.Sprintf("%s could be %s or, as the cells of %s are read, %s.",
					percent.Text, words.Exact(percent.Value),
					words.Quote(d.table.Columns[index].Name), strings.TrimSuffix(percent.Text, "%"))
				return percent.Refuse(notice.FormulaAmbiguous, cause, "Write the one that you mean.")
			}
		}
	}
	return nil
}

// scale says whether a column is a log. Only a formula is known to be one.
func (c *column) scale() formula.Scale {
	if c == nil || c.node == nil {
		return formula.Level
	}
	return c.node.Scale()
}

// A source gives one formula the table, under the rules of a plain column or condition.
type source struct {
	*drawer
	user *column
}

func (s source) Find(name string) (int, error) { return s.table.Find(name) }

func (s source) Column(text string) (name string, found bool) {
	index, err := s.table.Find(text)
	if err != nil {
		return "", false
	}
	return s.table.Columns[index].Name, true
}

func (s source) Admits(comparison *formula.Node) bool {
	subject, value := comparison.Args[0], comparison.Args[1]
	index, err := s.table.Find(subject.Text)
	if err == nil {
		_, err = s.comparison(condition{s.plain(s.user.role, index), comparison.Holds(), value.Text, value.IsQuoted()})
	}
	return err == nil
}

func (s source) Numbers(index int) (*table.Numbers, error) { return s.numbers(index) }

func (s source) Categories(index int) (*table.Categories, error) { return s.categories(index) }

func (s source) Midnight(subject, date, later string) {
	s.warnOfMidnight(s.user.role, subject, date, later)
}

func (s source) Counted(index int, numbers *table.Numbers) {
	s.passOn(numbers.Warnings)
	s.user.noteInput(index, numbers.Values)
}

func (s source) Compare(index int, holds formula.Holds, value string, quoted bool) ([]float64, error) {
	c := condition{s.plain(s.user.role, index), holds, value, quoted}
	compare, err := s.comparison(c)
	if err != nil {
		return nil, err
	}
	if c.categories == nil {
		s.user.noteInput(index, c.values)
	}
	ranks := s.job.Floats(s.table.Rows)
	for lo, hi := range s.job.Chunks(0, len(ranks)) {
		for row := lo; row < hi; row++ {
			switch {
			case c.categories != nil && c.categories.Codes[row] < 0:
				ranks[row] = math.NaN()
			case c.categories == nil && !order.Finite(c.values[row]):
				ranks[row] = c.values[row]
			default:
				ranks[row] = float64(compare(int32(row)))
			}
		}
	}
	return ranks, nil
}

func (c *column) noteInput(index int, values []float64) {
	if c.inputs == nil {
		c.inputs = map[int][]float64{}
	}
	c.inputs[index] = values
}

func (d *drawer) numbers(index int) (*table.Numbers, error) {
	loaded, err := d.table.Numbers(d.job.Context(), index)
	if err != nil {
		return nil, err
	}
	return loaded[0], nil
}

// categories returns a column as text, which the caller may change. The last one is kept, since conditions repeat it.
func (d *drawer) categories(index int) (*table.Categories, error) {
	if d.lastText == nil || d.lastIndex != index {
		text, err := d.table.Categories(d.job.Context(), index)
		if err != nil {
			return nil, err
		}
		d.lastText = text
		d.lastIndex = index
	}
	return &table.Categories{Codes: slices.Clone(d.lastText.Codes), Levels: d.lastText.Levels}, nil
}
