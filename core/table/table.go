// Package table reads delimited text, and Stata, R and Excel files, into typed columns.
//
//	data, _ := os.ReadFile("claims.dta")
//	t, err := table.Read(ctx, data, table.Options{})
//
// Read finds the rows and the header. A column is parsed when it is first asked for.
package table

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// Table is a file's rows and columns. It is safe for concurrent use.
type Table struct {
	Rows    int      `json:"rows"`
	Columns []Column `json:"columns"`
	Reading Reading  `json:"reading"`

	source     source
	mutex      sync.Mutex
	parsed     map[int]*Numbers
	categories map[int]*Categories
}

// Column describes one column.
type Column struct {
	Name string `json:"name"`
	// Label is a variable label, from Stata or R.
	Label string `json:"label,omitempty"`
	// Labelled is set for numbers that have value labels.
	Labelled bool `json:"labelled,omitempty"`
	// Numeric is judged from a sample of the rows.
	Numeric bool `json:"numeric"`
}

// Reading says how a file was read.
type Reading struct {
	// Options holds what was detected or given.
	Options
	// Format is "text", "stata", "xlsx" or "memory", or for R's files "rds" or "rdata".
	Format string `json:"format"`
	// Member is the path of the file that was read from a zip archive. Format and Sheet are then that file's.
	Member string `json:"member,omitempty"`
	// Sheets lists what the option Sheet can choose.
	Sheets []string `json:"sheets,omitempty"`
	// Notes describe the reading. Cautions are those that could change a result.
	Notes    []string `json:"notes,omitempty"`
	Cautions []string `json:"cautions,omitempty"`
	// Warnings holds the same cautions as values.
	Warnings []message.Message `json:"warnings,omitempty"`
}

// Numbers is a column read as numbers. Callers must not change it.
type Numbers struct {
	// Values is NaN where a cell is missing, and +Inf where it is unreadable or infinite.
	Values []float64
	// Text is set when most cells that are not missing are not numbers.
	Text bool
	// Codes is set when the numbers may be codes, whose spelling matters: they
	// are held as text, or padded with zeros.
	Codes bool
	// Stored is set when the file holds them as binary numbers that Values gives in full, so no spelling says more.
	Stored bool
	// Single is set when the file holds them in single precision.
	Single bool
	// DateFormat is the kind of a Stata date, such as "td" or "tm". Values holds Stata's own count.
	DateFormat string
	// Cautions say where the reading could be wrong, and how to settle it.
	Cautions []string
	// Warnings holds the same cautions as values.
	Warnings []message.Message
}

// Categories is a column read as text.
type Categories struct {
	// Codes indexes Levels, and is −1 where a cell is missing.
	Codes  []int32
	Levels []string
}

// A source is the cells of one file format.
type source interface {
	// cell returns a cell as the user would see it.
	cell(row, column int) string
	// numbers parses columns, given in ascending order.
	numbers(j *job.Job, columns []int) []*Numbers
	// place returns what the format calls a row, and this row's number.
	place(row int) (noun string, number int)
}

// New returns a table of numeric columns. NaN is a missing value.
func New(names []string, columns ...[]float64) (*Table, error) {
	if len(names) == 0 || len(names) != len(columns) {
		return nil, notice.Refuse(notice.EmptyTable, "A table needs at least one column, and one name for each.", "")
	}
	t := &Table{Rows: len(columns[0]), source: memory(columns), Reading: Reading{Format: "memory"}}
	for i, name := range names {
		if len(columns[i]) != t.Rows {
			cause := fmt.Sprintf("Column %s has %d rows, but the first has %d.", words.Quote(name), len(columns[i]), t.Rows)
			return nil, notice.Refuse(notice.UnevenRows, cause, "")
		}
		t.Columns = append(t.Columns, Column{Name: name, Numeric: true})
	}
	t.repairNames()
	return t, nil
}

// Cell returns a cell as text, with a Stata value label in place of its value.
func (t *Table) Cell(row, column int) string { return t.source.cell(row, column) }

// Locate names the first few of total rows by their place in the file, as in "lines 4, 9".
func (t *Table) Locate(rows []int, total int) string {
	var noun string
	numbers := make([]int, min(len(rows), words.Few))
	for i := range numbers {
		noun, numbers[i] = t.source.place(rows[i])
	}
	return words.Places(noun, numbers, total)
}

// maxParsedCells bounds the memory kept for columns that are no longer in use.
const maxParsedCells = 30_000_000

// Numbers returns columns as numbers, parsing the new ones in one pass.
func (t *Table) Numbers(ctx context.Context, columns ...int) ([]*Numbers, error) {
	return job.Run(ctx, func(j *job.Job) ([]*Numbers, error) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		fresh := slices.Compact(slices.Sorted(slices.Values(columns)))
		fresh = slices.DeleteFunc(fresh, func(c int) bool { return t.parsed[c] != nil })
		if len(fresh) > 0 {
			t.forgetUnused(columns, len(fresh))
			for i, numbers := range t.source.numbers(j, fresh) {
				t.parsed[fresh[i]] = numbers
			}
		}
		result := make([]*Numbers, len(columns))
		for i, c := range columns {
			result[i] = t.parsed[c]
		}
		return result, nil
	})
}

func (t *Table) forgetUnused(used []int, adding int) {
	if t.parsed == nil {
		t.parsed = map[int]*Numbers{}
	}
	for c := range t.parsed {
		if (len(t.parsed)+adding)*t.Rows > maxParsedCells && !slices.Contains(used, c) {
			delete(t.parsed, c)
		}
	}
}

// Categories returns a column as text, with levels in order of appearance.
func (t *Table) Categories(ctx context.Context, column int) (*Categories, error) {
	return job.Run(ctx, func(j *job.Job) (*Categories, error) {
		numbers, err := t.Numbers(j.Context(), column)
		if err != nil {
			return nil, err
		}
		t.mutex.Lock()
		defer t.mutex.Unlock()
		if known := t.categories[column]; known != nil {
			return known.clone(), nil
		}
		c := &Categories{Codes: make([]int32, t.Rows)}
		codes := map[string]int32{}
		for row := range c.Codes {
			j.Tick(8)
			text := strings.TrimSpace(t.Cell(row, column))
			if isMissing(text) && !numbers[0].spellsValue(row, text) {
				c.Codes[row] = -1
				continue
			}
			code, known := codes[text]
			if !known {
				code = int32(len(c.Levels))
				c.Levels = append(c.Levels, text)
				codes[text] = code
			}
			c.Codes[row] = code
		}
		if t.categories == nil || (len(t.categories)+1)*t.Rows > maxParsedCells {
			t.categories = map[int]*Categories{}
		}
		t.categories[column] = c.clone()
		return c, nil
	})
}

func (c *Categories) clone() *Categories {
	return &Categories{Codes: slices.Clone(c.Codes), Levels: slices.Clone(c.Levels)}
}

// memory is the source of a table made by New.
type memory [][]float64

func (m memory) cell(row, column int) string {
	if math.IsNaN(m[column][row]) {
		return ""
	}
	return words.Exact(m[column][row])
}

func (m memory) numbers(_ *job.Job, columns []int) (result []*Numbers) {
	for _, c := range columns {
		values := m[c]
		if slices.Contains(values, math.Inf(-1)) {
			values = slices.Clone(values)
			for i, v := range values {
				if math.IsInf(v, -1) {
					values[i] = unreadable
				}
			}
		}
		result = append(result, &Numbers{Values: values, Stored: true})
	}
	return result
}

func (memory) place(row int) (string, int) { return "row", row + 1 }
