package table

import (
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/job"
)

// maxFooter is the most notes that are looked for below a table.
const maxFooter = 50

var summaryWords = []string{
	"total", "totals", "grand total", "subtotal", "overall", "sum", "mean", "average", "avg", "median",
	"summe", "gesamt", "insgesamt", "mittelwert", "durchschnitt", "summa", "totalt", "totale", "totaal",
	"somme", "moyenne", "suma", "promedio",
}

func isSummaryWord(cell string) bool {
	return slices.Contains(summaryWords, strings.TrimSuffix(strings.ToLower(cell), ":"))
}

// isNote recognises a comment, or a row of text that does not fill the table. A
// full row of text stays, and is reported as unreadable if its columns are used.
func (p profile) isNote(fields []string) bool {
	if p.numeric[0] && (fields[0] == "#" || strings.HasPrefix(fields[0], "# ")) {
		return true
	}
	numbers, misfits, texts := p.tally(fields)
	partial := len(fields) != p.width || slices.Contains(fields, "")
	return numbers == 0 && partial && (misfits > 0 || texts > 0 && len(fields) == 1)
}

// A footer is the last rows of a table, each a note or a row with a word such as "Total".
type footer struct {
	*delimited
	job     *job.Job
	body    profile
	sampled []record // rows above the footer
	first   int
	values  []*Numbers // of some numeric columns, parsed if needed
}

// dropFooter leaves out the notes and totals below the data.
func (d *delimited) dropFooter(j *job.Job, body profile, sampled []record) {
	f := &footer{delimited: d, job: j, body: body, first: len(d.starts)}
	for ; f.first > 1 && len(d.starts)-f.first < maxFooter; f.first-- {
		if fields := d.row(f.first - 1); !body.isNote(fields) && !slices.ContainsFunc(fields, isSummaryWord) {
			break
		}
	}
	for _, r := range sampled {
		if f.first > 0 && r.start >= int(d.starts[0]) && r.start <= int(d.starts[f.first-1]) {
			f.sampled = append(f.sampled, r)
		}
	}
	n, hasNumbers := len(d.starts), false
	for ; n > f.first && (body.isNote(d.row(n-1)) || f.isTotal(n-1)); n-- {
		numbers, _, _ := body.tally(d.row(n - 1))
		hasNumbers = hasNumbers || numbers > 0
	}
	var dropped fault
	for _, start := range d.starts[n:] {
		dropped.add(int(start))
	}
	d.starts = d.starts[:n]
	if hasNumbers {
		d.table.Reading.caution("Left out what looks like a total or a note below the table (%s).", d.locate(dropped))
	} else if dropped.count > 0 {
		d.table.Reading.note("Skipped notes below the table (%s).", d.locate(dropped))
	}
}

func (d *delimited) row(row int) []string {
	fields, _ := d.fields(int(d.starts[row]))
	return fields
}

// isTotal tells a total from a row that is rated "Average", and says so when it keeps one in doubt.
func (f *footer) isTotal(row int) bool {
	fields := f.row(row)
	if numbers, _, _ := f.body.tally(fields); numbers == 0 {
		return false
	}
	doubtful := ""
	for c, cell := range fields {
		switch {
		case !isSummaryWord(cell):
		case c >= f.body.width || f.body.numeric[c]:
			return true
		case f.occursAbove(c, cell):
		case f.namesRows(c) || f.hasNewGap(fields) || f.addsUp(row):
			return true
		default:
			doubtful = cell
		}
	}
	if doubtful != "" {
		f.table.Reading.caution("The last row (%s %d) says %q, but does not add up the others, and was kept as data. "+
			"If it is a summary, delete it.",
			f.noun, f.line(int(f.starts[row])), doubtful)
	}
	return false
}

func (f *footer) occursAbove(column int, word string) bool {
	for row := f.first - 1; row >= 0; row-- {
		f.job.Tick(16)
		if strings.TrimSpace(f.cell(row, column)) == word {
			return true
		}
	}
	return false
}

// namesRows reports whether a column holds names or nothing, and not categories that repeat.
func (f *footer) namesRows(column int) bool {
	seen := map[string]bool{}
	for _, r := range f.sampled {
		if column < len(r.fields) && r.fields[column] != "" {
			if seen[r.fields[column]] {
				return false
			}
			seen[r.fields[column]] = true
		}
	}
	return true
}

// hasNewGap reports whether a row leaves a column empty that the sampled rows all fill.
func (f *footer) hasNewGap(fields []string) bool {
	for c := range f.body.width {
		lacks := func(r record) bool { return c >= len(r.fields) || r.fields[c] == "" }
		if lacks(record{fields: fields}) && !slices.ContainsFunc(f.sampled, lacks) {
			return true
		}
	}
	return false
}

// addsUp reports whether a row holds the sum of a column above it, or the centre of most.
func (f *footer) addsUp(row int) bool {
	const checkedColumns = 5
	if f.values == nil {
		var columns []int
		for c, numeric := range f.body.numeric {
			if numeric && c < len(f.table.Columns) && len(columns) < checkedColumns {
				columns = append(columns, c)
			}
		}
		f.inspect(f.job, "")
		f.values = f.numbers(f.job, columns)
	}
	varying, central := 0, 0
	for _, column := range f.values {
		above := slices.DeleteFunc(slices.Clone(column.Values[:f.first]), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
		f.job.Tick(16 * len(above))
		slices.Sort(above)
		n, value := len(above), column.Values[row]
		if n == 0 {
			continue
		}
		sum := 0.0
		for _, v := range above {
			sum += v
		}
		// A summary is rounded, but to far less than the column's range.
		spread := above[n-1] - above[0]
		near := func(summary float64) bool { return math.Abs(value-summary) <= spread/200 }
		if (value > above[n-1] || value < above[0]) && math.Abs(value-sum) <= math.Abs(sum)/200 {
			return true
		}
		if spread > 0 {
			varying++
			if near(sum/float64(n)) || near((above[(n-1)/2]+above[n/2])/2) {
				central++
			}
		}
	}
	return central > 0 && 3*central > 2*varying
}
