package formula

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

const day = 86_400_000 // milliseconds

// clockAndZone returns a moment as a Vector holds it.
func (m Moment) clockAndZone() (clock, zone float64) {
	clock = float64(m.Clock().UnixMilli())
	return clock, clock - float64(m.Instant.UnixMilli())
}

func dateConstant(n *Node) (*Vector, error) {
	moment, ok := ParseMoment(n.Text)
	if !ok {
		return nil, n.Refuse(notice.NotADate, words.Quote(n.Text)+" is not a date.", "Write year, month and day, as in 2021-01-31.")
	}
	clock, zone := moment.clockAndZone()
	v := &Vector{Values: []float64{clock}, isDate: true}
	if moment.Zoned {
		v.zones = []float64{zone}
	}
	return v, nil
}

// date evaluates date(arg).
func (e *evaluator) date(arg *Node) (*Vector, error) {
	if arg.Kind == Text {
		return dateConstant(arg)
	}
	v, err := e.value(arg)
	if err == nil && !v.isDate {
		return nil, arg.Refuse(notice.NotADate, words.Quote(arg.Source)+" is not a date.", `Write one in quotes, as in date("2021-01-31").`)
	}
	return v, err
}

// textDates reads a column of text as dates, if most of its values are.
func (e *evaluator) textDates(n *Node, column int) (*Vector, error) {
	categories, err := e.source.Categories(column)
	if err != nil {
		return nil, err
	}
	clocks := make([]float64, len(categories.Levels))
	zones := make([]float64, len(categories.Levels))
	var dates, zoned int
	example := ""
	for i, level := range categories.Levels {
		e.job.Tick(64)
		moment, ok := ParseMoment(level)
		if !ok {
			clocks[i] = math.NaN()
			example = cmp.Or(example, level)
			continue
		}
		clocks[i], zones[i] = moment.clockAndZone()
		dates++
		if moment.Zoned {
			zoned++
		}
	}
	if 2*dates < len(clocks) {
		cause := fmt.Sprintf("The column %s holds text such as %s, not numbers or dates like 2020-01-31.",
			words.Quote(n.Text), words.Quote(example))
		return nil, n.Refuse(notice.TextAsNumber, cause, "Compare it with == or !=, or check how the file was read.")
	}
	v := e.fromLevels(column, categories, clocks)
	v.isDate = true
	if zoned == dates {
		v.zones = e.fromLevels(column, categories, zones).Values
	}
	return v, nil
}

func (e *evaluator) stataDates(n *Node, column int, numbers *table.Numbers) *Vector {
	epoch := float64(time.Date(1960, 1, 1, 0, 0, 0, 0, time.UTC).UnixMilli())
	tick := float64(numbers.Tick().Milliseconds())
	v := e.apply(n, e.fromNumbers(column, numbers.Values), func(count float64) float64 { return epoch + math.Round(count*tick) })
	v.isDate = true
	return v
}

func (e *evaluator) holdsDates(column *Node) bool {
	v, err := e.named(column)
	return err == nil && v.isDate
}

// alignZones puts b on the clock of a, if both have zones.
func (e *evaluator) alignZones(n *Node, a, b *Vector) {
	if a.zones == nil || b.zones == nil {
		return
	}
	shift := e.combine(n, &Vector{Values: a.zones, shared: true}, &Vector{Values: b.zones, shared: true}, arithmetic["-"])
	*b = *e.combine(n, b, shift, arithmetic["+"])
	b.isDate = true
	b.zones = a.zones
}

// dateArithmetic joins two values of which one or both are dates. second is the formula of b.
func (e *evaluator) dateArithmetic(n *Node, a, b *Vector, second *Node) (*Vector, error) {
	f := arithmetic[n.Text]
	both := a.isDate && b.isDate
	e.alignZones(n, a, b)
	var out *Vector
	switch isExtreme := n.Calls("min") || n.Calls("max"); {
	case both && n.IsOperator("-"):
		return e.combine(n, a, b, func(a, b float64) float64 { return (a - b) / day }), nil
	case both && isExtreme:
		out = e.combine(n, a, b, f)
		out.zones = b.zones
		if a.zones == nil {
			out.zones = nil
		}
	case !b.isDate && n.IsOperator("+", "-"):
		out = e.combine(n, a, b, func(date, days float64) float64 { return f(date, math.Round(days*day)) })
		out.zones = a.zones
	case !a.isDate && n.IsOperator("+"):
		return e.dateArithmetic(n, b, a, n.Args[0])
	case isExtreme || n.IsOperator("-"):
		return nil, e.mismatch(n)
	case b.isDate:
		return nil, notNumber(second)
	default:
		return nil, notNumber(n.Args[0])
	}
	out.isDate = true
	return out, nil
}

func notNumber(n *Node) error {
	return n.Refuse(notice.DateAsNumber, words.Quote(n.Source)+" is a date, not a number.",
		`Subtract a date to count days, as in day - date("2021-01-01").`)
}

// mismatch explains a date that meets a number, which may be one of Stata's other periods.
func (e *evaluator) mismatch(n *Node) error {
	for _, arg := range n.Args {
		if !e.isColumn(arg) {
			continue
		}
		if _, numbers, err := e.load(arg); err == nil && numbers.DateFormat != "" && numbers.Tick() == 0 {
			cause := fmt.Sprintf("%s is a Stata date of the kind %%%s, and only %%td and %%tc mix with other dates.",
				words.Quote(arg.Text), numbers.DateFormat)
			return arg.Refuse(notice.DateAsNumber, cause, "Write a period as in 2015m1, use Stata's own count, or convert it to %td.")
		}
	}
	return n.Refuse(notice.DateAsNumber, words.Quote(n.Source)+" mixes a date with a number.",
		`Write dates as in date("2021-01-31"), and check that the column holds such dates.`)
}

// noteMidnight reports a time on the day of a date that was written without one, if the comparison sets them apart.
func (e *evaluator) noteMidnight(subject, date *Node, times, midnight *Vector, holds Holds) {
	if date.Calls("date") {
		date = date.Args[0]
	}
	if date.Kind != Date && date.Kind != Text || len(date.Text) != len(time.DateOnly) || holds[1] == holds[2] {
		return
	}
	e.job.Tick(len(times.Values))
	for row, clock := range times.Values {
		if since := clock - midnight.Values[0]; since > 0 && since < day && times.Fault(row) == 0 {
			e.source.Midnight(subject.Source, date.Text, time.UnixMilli(int64(clock)).UTC().Format(time.DateTime))
			return
		}
	}
}
