package policy

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/schedule"
	"rkdlab/core/table"
)

const (
	scanRows = 3000
	// mostParsedCells is the largest table whose columns are parsed whole for a scan. Of a larger one only the subsample is.
	mostParsedCells = 2_000_000
)

// A subsample is the numeric columns on some of the rows. A column or formula that the options name comes first.
type subsample struct {
	rows    []int
	names   []string
	columns [][]float64
}

func (r reader) subsample(o Options) (*subsample, error) {
	few := &subsample{}
	named := cmp.Or(o.Running, o.Treatment)
	if named == "" && len(o.Where) == 0 {
		few.rows = choose(r.table.Rows)
	} else {
		// missing() has a value in every row, so that only the conditions drop any.
		text := cmp.Or(named, "missing("+formula.QuoteName(r.table.Columns[0].Name)+")")
		p, err := r.draw(Options{Running: text, Treatment: text, Where: o.Where})
		if err != nil {
			return nil, aboutNamed(err, o)
		}
		var values []float64
		for _, i := range choose(len(p.x)) {
			few.rows = append(few.rows, int(p.origin[i]))
			values = append(values, p.x[i])
		}
		if named != "" {
			named = p.running
			few.names = []string{named}
			few.columns = [][]float64{values}
		}
	}
	var indexes []int
	for i, column := range r.table.Columns {
		if column.Numeric && column.Name != named {
			indexes = append(indexes, i)
			few.names = append(few.names, column.Name)
		}
	}
	columns, err := r.numbers(indexes, few.rows)
	few.columns = append(few.columns, columns...)
	return few, err
}

// aboutNamed blames the running variable where it stood in for the treatment too.
func aboutNamed(err error, o Options) error {
	if o.Running != "" && slices.Contains(notice.AsRefusal(err).Settings, "treatment") {
		return notice.About(err, "running")
	}
	return err
}

// choose takes a row at random from each of scanRows stretches, since a fixed stride could fall in step with a panel's waves.
func choose(n int) []int {
	random := rand.New(rand.NewPCG(1, 1))
	rows := make([]int, min(n, scanRows))
	for i := range rows {
		lo, hi := i*n/len(rows), (i+1)*n/len(rows)
		rows[i] = lo + random.IntN(hi-lo)
	}
	return rows
}

// numbers returns columns on some rows. One that turns out to be text has no values.
func (r reader) numbers(indexes, rows []int) ([][]float64, error) {
	if len(indexes) == 0 {
		return nil, nil
	}
	source := r.table
	if r.table.Rows*len(indexes) > mostParsedCells {
		var err error
		source, err = r.excerpt(indexes, rows)
		if err != nil {
			return nil, err
		}
		indexes, rows = upTo(len(source.Columns)), upTo(source.Rows)
	}
	parsed, err := source.Numbers(r.job.Context(), indexes...)
	if err != nil {
		return nil, err
	}
	columns := make([][]float64, len(parsed))
	for c, numbers := range parsed {
		columns[c] = slices.Repeat([]float64{math.NaN()}, scanRows)
		for i, row := range rows {
			if !numbers.Text {
				columns[c][i] = numbers.Values[row]
			}
		}
	}
	return columns, nil
}

func upTo(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// excerpt copies some cells into a table of their own, which reads numbers as the whole does.
// A last column of zeros keeps a row of missing cells from being taken for a blank line.
func (r reader) excerpt(indexes, rows []int) (*table.Table, error) {
	header := make([]string, len(indexes)+1)
	for i := range header {
		header[i] = "c" + strconv.Itoa(i)
	}
	records := [][]string{header}
	for _, row := range rows {
		r.job.Tick(8 * len(indexes))
		record := make([]string, 0, len(header))
		for _, c := range indexes {
			record = append(record, r.table.Cell(row, c))
		}
		records = append(records, append(record, "0"))
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return nil, err
	}
	return table.Read(r.job.Context(), text.Bytes(), table.Options{Separator: "comma", Decimal: r.table.Reading.Decimal, Header: 1})
}

// A lead is a pair that a scan found, with the share of the subsample on its schedule.
type lead struct {
	Options
	share  float64
	isCopy bool
}

// leads scans the subsample, or some places in it, and completes the options with each pair that it finds.
func (s *subsample) leads(j *job.Job, o Options, places []int) (found []lead) {
	columns := slices.Clone(s.columns[:len(s.names)]) // without an excerpt's column of zeros
	if places != nil {
		for c, whole := range columns {
			columns[c] = make([]float64, len(places))
			for i, place := range places {
				columns[c][i] = whole[place]
			}
		}
	}
	allowed := func(p schedule.Pair) bool {
		return (o.Running == "" || p.Running == 0) && (o.Treatment == "" || p.Treatment == 0)
	}
	pairs := schedule.Scan(j, columns, allowed)
	for _, p := range pairs[:min(len(pairs), 2*mostOffers)] {
		named := Options{Running: s.names[p.Running], Treatment: s.names[p.Treatment], Where: o.Where, By: o.By}
		found = append(found, lead{named, p.OnSchedule, p.IsCopy()})
	}
	return found
}
