package formula

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Period is a month, a quarter, a half-year or a week, as Stata counts them.
type Period struct {
	// Kind is Stata's format, such as "tm".
	Kind string
	// Count is 0 for the first of 1960.
	Count float64
}

var (
	periodsPerYear = map[string]int{"tm": 12, "tq": 4, "th": 2, "tw": 52}
	periodExamples = map[string]string{"tm": "2015m1", "tq": "2015q1", "th": "2015h1", "tw": "2015w1"}

	periodPattern   = regexp.MustCompile(`(?i)^(\d{4})(?:-?([mqh])|(w)|[-/])(\d\d?)$`)
	letteredPeriod  = regexp.MustCompile(`(?i)^\d{4}(-?[mqh]|w)\d\d?\b`)
	stataDayPattern = regexp.MustCompile(`(?i)^\d\d?[a-z]{3}\d{4}\b`)
	trailingMonth   = regexp.MustCompile(`\b(19|20)\d\d-(0?[1-9]|1[0-2])$`)
)

// ParsePeriod reads a period such as 2015m1, 2015-01 or 2015-Q1.
func ParsePeriod(text string) (Period, bool) {
	parts := periodPattern.FindStringSubmatch(text)
	if parts == nil {
		return Period{}, false
	}
	kind := "t" + strings.ToLower(cmp.Or(parts[2], parts[3], "m"))
	year, _ := strconv.Atoi(parts[1]) // the pattern admits only digits
	place, _ := strconv.Atoi(parts[4])
	count := (year-1960)*periodsPerYear[kind] + place - 1
	return Period{kind, float64(count)}, place >= 1 && place <= periodsPerYear[kind]
}

// Mismatch refuses the period, written as text, beside a column with another format of date, or with none.
func (p Period) Mismatch(text, column, format string) error {
	cause := fmt.Sprintf("%s is a period of the kind %%%s, and the column %s is not.", words.Quote(text), p.Kind, words.Quote(column))
	remedy := "Write it as the column does, as in " + cmp.Or(periodExamples[format], "2015-01-31") + "."
	if format == "" {
		remedy = fmt.Sprintf("Write a plain number, or %s(%s) for Stata's count.", p.Kind, periodExamples[p.Kind])
	}
	return notice.Refuse(notice.DateAsNumber, cause, remedy)
}

// scanStataDate reads a period such as 2015m1 or a day such as 31jan2021, if one starts the text.
func scanStataDate(text string) *Node {
	source := letteredPeriod.FindString(text)
	if period, ok := ParsePeriod(source); ok {
		return &Node{Kind: Number, Text: source, Value: period.Count, period: period.Kind, Source: source}
	}
	source = stataDayPattern.FindString(text)
	if day, err := time.Parse("2Jan2006", source); err == nil {
		return &Node{Kind: Date, Text: day.Format(time.DateOnly), Source: source}
	}
	return nil
}

// periodCount reads tm(2015m1) and its kin as Stata's count.
func periodCount(call *Node) (*Node, error) {
	period, ok := ParsePeriod(strings.Trim(call.Args[0].Source, `"`))
	if !ok || period.Kind != call.Text {
		return nil, call.Refuse(notice.NotADate, words.Quote(call.Args[0].Source)+" is not such a period.",
			fmt.Sprintf("Write it as in %s(%s).", call.Text, periodExamples[call.Text]))
	}
	count := words.Exact(period.Count)
	return &Node{Kind: Number, Text: count, Value: period.Count, period: period.Kind, Source: call.Source, Start: call.Start}, nil
}

// checkPeriods refuses a formula that has taken a month for a subtraction, or that holds a period of another kind than its dates.
func (e *evaluator) checkPeriods(n *Node) error {
	formats := map[string]bool{}
	var dated *Node
	format := ""
	n.Find(func(part *Node) bool {
		if own := e.dateFormat(part); own != "" {
			formats[own] = true
			dated = part
			format = own
		}
		return false
	})
	if e.month != nil {
		month := trailingMonth.FindString(e.month.Source)
		year, place, _ := strings.Cut(month, "-")
		if len(formats) > 0 || place[0] == '0' {
			return e.month.Refuse(notice.DateAsNumber, month+" could be a month or a subtraction.",
				fmt.Sprintf("Write tm(%sm%s) for Stata's month, or put spaces around the minus.", year, strings.TrimLeft(place, "0")))
		}
	}
	stray := n.Find(func(part *Node) bool { return part.period != "" && !formats[part.period] })
	if stray != nil && len(formats) > 0 {
		return stray.Place(Period{Kind: stray.period}.Mismatch(stray.Source, dated.Text, format))
	}
	return nil
}

// dateFormat returns the kind of Stata date in the column that a node names, if that was read.
func (e *evaluator) dateFormat(n *Node) string {
	if !n.IsName() {
		return ""
	}
	column, err := e.source.Find(n.Text)
	if err != nil || !slices.Contains(e.columns, column) {
		return ""
	}
	numbers, err := e.source.Numbers(column)
	if err != nil {
		return ""
	}
	return numbers.DateFormat
}
