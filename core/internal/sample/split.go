package sample

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// MaxGroups is the most that Split returns.
const MaxGroups = 50

const splitRole = "by"

// Group is the rows that share a value.
type Group struct {
	// Title is as in "male = 0", and Value as in "0". Condition is a text for where that selects the rows.
	Title, Value, Condition string
	// Warnings concern the text that made the groups.
	Warnings []notice.Warning
}

// Split returns a group for each value that a column or formula has among the rows that pass where,
// in sorted order. Rows without a value are in none. factor(a, b) gives combinations.
func Split(j *job.Job, t *table.Table, text string, where []string) ([]Group, error) {
	d := newDrawer(j, t, &notice.List{})
	by, err := d.splitter(text)
	if err != nil {
		return nil, d.explain(splitRole, text, err)
	}
	if by.node == nil && joinsColumns(by.parts[0].node) {
		d.warnOfModel(by.parts[0])
	}
	warnings := slices.DeleteFunc(slices.Clone(d.warnings.Warnings), func(w notice.Warning) bool { return w.Code != notice.ModelSyntax })
	for _, condition := range where {
		if err := d.filter(condition); err != nil {
			return nil, err
		}
	}
	firsts := d.firstOfEach(by.categories)
	if len(firsts) == 0 {
		return nil, notice.Refuse(notice.NoRowsLeft, words.Quote(text)+" has no value in the rows used.",
			"Choose another column.", splitRole)
	}
	if len(firsts) > MaxGroups {
		cause := fmt.Sprintf("%s has %s, and the limit is %d groups.",
			words.Quote(text), words.Count(len(firsts), "different value"), MaxGroups)
		return nil, notice.Refuse(notice.TooManyGroups, cause,
			"Use a coarser formula, such as age >= 40 or floor(age / 10), or keep fewer with a condition.", splitRole)
	}
	if err := d.sortByValue(firsts, by.parts); err != nil {
		return nil, err
	}
	groups := make([]Group, len(firsts))
	for i, row := range firsts {
		groups[i] = d.groupAt(by.parts, row, firsts)
		groups[i].Warnings = warnings
		if err := d.checkGroup(groups[i], by.categories.Codes, by.categories.Codes[row]); err != nil {
			return nil, err
		}
	}
	return groups, nil
}

// joinsColumns recognises a + b and a * b. Other formulas, such as year - age or (age > 30) + (age > 50), are usual ways to make groups.
func joinsColumns(n *formula.Node) bool {
	isOther := func(part *formula.Node) bool { return !part.IsName() && !part.IsOperator("+", "*", "^") }
	return n != nil && n.Find(isOther) == nil
}

// splitter reads a column or formula as a factor.
func (d *drawer) splitter(text string) (*column, error) {
	c, err := d.resolve(splitRole, text)
	if err != nil {
		return nil, err
	}
	if c.node != nil && c.node.Calls("factor") {
		return c, d.adoptFactor(c)
	}
	whole := &column{parts: []*column{c}}
	return whole, d.combineParts(whole)
}

// firstOfEach returns the first row of each category among those left.
func (d *drawer) firstOfEach(c *table.Categories) (firsts []int) {
	seen := make([]bool, len(c.Levels))
	for _, row := range d.rows {
		d.job.Tick(1)
		if code := c.Codes[row]; code >= 0 && !seen[code] {
			seen[code] = true
			firsts = append(firsts, int(row))
		}
	}
	return firsts
}

// sortByValue orders rows by each part in turn: numbers by size, and then text, which is +Inf as a number.
func (d *drawer) sortByValue(rows []int, parts []*column) error {
	for _, part := range slices.Backward(parts) {
		values := part.values
		if values == nil {
			numbers, err := d.numbers(part.index)
			if err != nil {
				return err
			}
			values = numbers.Values
		}
		slices.SortStableFunc(rows, func(a, b int) int {
			if order := cmp.Compare(values[a], values[b]); order != 0 || part.categories == nil {
				return order
			}
			return strings.Compare(d.show(part, a), d.show(part, b))
		})
	}
	return nil
}

// title spells a row's value, with its number too if one of the other rows has the same label for another.
func (d *drawer) title(part *column, row int, others []int) string {
	label := d.show(part, row)
	isNamesake := func(other int) bool { return part.values[other] != part.values[row] && d.show(part, other) == label }
	if part.categories == nil && slices.ContainsFunc(others, isNamesake) {
		return fmt.Sprintf("%s (%s)", label, words.Exact(part.values[row]))
	}
	return label
}

// groupAt describes the group of a row. firsts holds a row of each group.
func (d *drawer) groupAt(parts []*column, row int, firsts []int) Group {
	var titles, values, conditions []string
	for _, part := range parts {
		name := part.name
		subject := formula.QuoteName(part.name)
		if part.node != nil {
			subject = "(" + part.node.Source + ")"
			name = part.node.Source
			if part.node.Kind == formula.Operator {
				name = subject
			}
			if part.node.AsIs {
				subject = "I" + subject
			}
		}
		value := formula.QuoteText(d.show(part, row))
		if part.categories == nil {
			value = words.Exact(part.values[row] + 0)
		}
		shown := d.title(part, row, firsts)
		values = append(values, shown)
		titles = append(titles, name+" = "+shown)
		conditions = append(conditions, subject+" == "+value)
	}
	return Group{Title: strings.Join(titles, ", "), Value: strings.Join(values, ", "), Condition: strings.Join(conditions, " & ")}
}

// checkGroup refuses a condition that selects other rows than its own, as with two spellings of one date.
func (d *drawer) checkGroup(g Group, codes []int32, code int32) error {
	all := d.rows
	defer func() { d.rows = all }()
	d.rows = slices.Clone(all)
	if err := d.filter(g.Condition); err != nil {
		return err
	}
	own := slices.DeleteFunc(slices.Clone(all), func(row int32) bool { return codes[row] != code })
	if !slices.Equal(d.rows, own) {
		cause := "No condition tells the group " + words.Quote(g.Title) + " from another with nearly the same value."
		return notice.Refuse(notice.GroupsAlike, cause, "Spell or round such values alike.", splitRole)
	}
	return nil
}

// Clusters numbers the clusters of every row of the table, so that those of two samples can be matched.
func Clusters(j *job.Job, t *table.Table, text string) ([]int32, error) {
	d := newDrawer(j, t, &notice.List{})
	c, err := d.resolve(clusterRole, text)
	if err == nil {
		err = d.fill(c)
	}
	if err != nil {
		return nil, d.explain(clusterRole, text, err)
	}
	return d.groups(c), nil
}
