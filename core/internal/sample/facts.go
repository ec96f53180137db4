package sample

import (
	"maps"
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Facts are published as core.Facts, which describes them.
type Facts struct {
	Columns  map[string]ColumnFacts
	Bases    map[string][]string
	Constant []string
	Grid     int
}

// ColumnFacts are published as core.ColumnFacts.
type ColumnFacts struct {
	Kind       string
	Unreadable bool
	Missing    []string
	Texts      []string
	Numbers    map[string][]float64
}

// The kinds of ColumnFacts.
const (
	KindNumber     = "number"
	KindFloat      = "float"
	KindText       = "text"
	KindSpelled    = "spelled"
	KindTextDays   = "text-days"
	KindStataDays  = "stata-days"
	KindStataTimes = "stata-times"
)

// HoldsText reports whether a kind of column is compared by its spelling.
func HoldsText(kind string) bool {
	return kind == KindText || kind == KindSpelled || kind == KindTextDays
}

// A surveyor reads the settings of a drawn sample again, to see how they met the columns.
type surveyor struct {
	*drawer
	// compared holds the values that each column is compared with, and grouped marks those read as categories.
	compared map[int][]*formula.Node
	grouped  map[int]bool
}

// Survey returns the facts of a sample that was drawn from this table with these settings.
func (s *Sample) Survey(j *job.Job, t *table.Table, settings spec.Spec) (*Facts, error) {
	v := surveyor{&drawer{job: j, table: t, spec: &settings, warnings: &notice.List{}}, map[int][]*formula.Node{}, map[int]bool{}}
	settings.Covariates = slices.Clone(settings.Covariates)
	columns, err := v.load(&settings)
	if err != nil {
		return nil, err
	}
	for _, c := range columns.all() {
		v.noteUse(c)
	}
	for _, text := range settings.Where {
		node, err := formula.ParseCondition(text, source{v.drawer, &column{role: whereKey}})
		if err != nil {
			return nil, err
		}
		v.noteComparisons(node)
	}

	facts := &Facts{Columns: map[string]ColumnFacts{}, Bases: map[string][]string{}, Grid: s.grid(j)}
	for index, c := range t.Columns {
		if !slices.Contains(s.Columns, c.Name) {
			continue
		}
		facts.Columns[c.Name], err = v.columnFacts(index)
		if err != nil {
			return nil, err
		}
	}
	for i, control := range s.Controls {
		if control.isConstant() {
			facts.Constant = append(facts.Constant, control.Name)
		}
		if control.Codes == nil {
			continue
		}
		facts.Bases[control.Name], err = v.valuesAt(columns.covariates[i], int(s.Origin[control.baseRow()]), facts)
		if err != nil {
			return nil, err
		}
	}
	return facts, nil
}

func (v surveyor) noteUse(c *column) {
	for _, part := range c.parts {
		v.noteUse(part)
	}
	if c.node != nil {
		v.noteComparisons(c.node)
	} else if c.categories != nil {
		v.grouped[c.index] = true
	}
}

// noteComparisons pairs each column in a condition with the other arguments of that condition.
func (v surveyor) noteComparisons(n *formula.Node) {
	for i, arg := range n.Args {
		v.noteComparisons(arg)
		if !n.IsCondition() || !arg.IsName() {
			continue
		}
		if index, err := v.table.Find(arg.Text); err == nil {
			v.compared[index] = slices.Concat(v.compared[index], n.Args[:i], n.Args[i+1:])
		}
	}
}

func (v surveyor) columnFacts(index int) (facts ColumnFacts, err error) {
	numbers, err := v.numbers(index)
	if err != nil {
		return facts, err
	}
	facts.Unreadable = !numbers.Text && slices.Contains(numbers.Values, math.Inf(1))
	isQuoted := slices.ContainsFunc(v.compared[index], (*formula.Node).IsQuoted)
	if numbers.Text || numbers.Codes || formula.HasLong(numbers) || isQuoted || v.grouped[index] {
		categories, err := v.categories(index)
		if err != nil {
			return facts, err
		}
		_, _, hasTwins := v.twins(categories, numbers.Values, func(float64) bool { return true })
		if numbers.Text || hasTwins || facts.Unreadable && v.grouped[index] {
			return v.textFacts(index, categories, numbers.Text), nil
		}
	}
	switch {
	case numbers.DateFormat == "td" || numbers.DateFormat == "d":
		facts.Kind = KindStataDays
	case strings.EqualFold(numbers.DateFormat, "tc"):
		facts.Kind = KindStataTimes
	case numbers.Single:
		facts.Kind = KindFloat
	default:
		facts.Kind = KindNumber
	}
	facts.Numbers = v.namedNumbers(index, numbers)
	return facts, nil
}

func (v surveyor) textFacts(index int, categories *table.Categories, isText bool) ColumnFacts {
	facts := ColumnFacts{Kind: KindSpelled}
	if isText {
		facts.Kind = KindText
		if !slices.ContainsFunc(categories.Levels, func(level string) bool { return !formula.IsDay(level) }) {
			facts.Kind = KindTextDays
		}
	}
	missing := map[string]bool{}
	for row, code := range categories.Codes {
		v.job.Tick(1)
		if code < 0 {
			missing[strings.TrimSpace(v.table.Cell(row, index))] = true
		}
	}
	facts.Missing = slices.Sorted(maps.Keys(missing))
	for _, value := range v.compared[index] {
		if text := value.AsValue(); slices.Contains(categories.Levels, text) && !slices.Contains(facts.Texts, text) {
			facts.Texts = append(facts.Texts, text)
		}
	}
	return facts
}

// namedNumbers finds the cells that equal each value in the settings, and keeps those that its spelling does not give.
func (v surveyor) namedNumbers(index int, numbers *table.Numbers) (named map[string][]float64) {
	for _, value := range v.compared[index] {
		text := value.AsValue()
		plain, isNumber := parseValue(text)
		isFraction := isNumber && plain != math.Trunc(plain) // which may stand for a float
		if !isFraction && !v.table.Columns[index].Labelled && numbers.DateFormat == "" {
			continue
		}
		ranks, err := source{v.drawer, &column{role: whereKey}}.Compare(index, formula.Holds{false, true, false}, text, value.IsQuoted())
		if err != nil {
			continue // it is no value of this column
		}
		equal := map[float64]bool{}
		for row, rank := range ranks {
			if rank == 0 && order.Finite(numbers.Values[row]) {
				equal[numbers.Values[row]] = true
			}
		}
		if len(equal) == 0 || isNumber && len(equal) == 1 && equal[plain] {
			continue
		}
		if named == nil {
			named = map[string][]float64{}
		}
		named[text] = slices.Sorted(maps.Keys(equal))
	}
	return named
}

// valuesAt spells a category by the values that a row of the table holds.
func (v surveyor) valuesAt(c *column, row int, facts *Facts) (values []string, err error) {
	parts := c.parts
	if parts == nil {
		parts = []*column{c}
	}
	for _, part := range parts {
		if part.node != nil || HoldsText(facts.Columns[part.name].Kind) {
			values = append(values, v.show(part, row))
			continue
		}
		numbers, err := v.numbers(part.index)
		if err != nil {
			return nil, err
		}
		values = append(values, words.Exact(numbers.Values[row]))
	}
	return values, nil
}

func (c Control) isConstant() bool {
	if c.Codes != nil {
		return len(c.Present(0, len(c.Codes))) == 1
	}
	return slices.Min(c.Values) == slices.Max(c.Values)
}

// baseRow returns a row of the sample that holds the first category in the order of bytes.
func (c Control) baseRow() int {
	base := slices.MinFunc(c.Present(0, len(c.Codes)), func(a, b int) int { return strings.Compare(c.Levels[a], c.Levels[b]) })
	return slices.Index(c.Codes, int32(base))
}
