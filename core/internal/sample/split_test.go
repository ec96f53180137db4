package sample

import (
	"slices"
	"strings"
	"testing"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

func TestSplitPartitionsTheRows(t *testing.T) {
	stata := fileOf(t, "testdata/dates.dta")
	text := tableOf(t, `x,y,n,the town,code,t
1,1,10,"b ""x"" & c","1.10",2020-01-01
2,1,9,x,"1.1",2020-01-01 00:00
3,1,-0.5,"b ""x"" & c","02",2020-01-02
4,1,,A,"10",2020-01-02
5,1,10,,"02",2020-01-02
`)
	for _, c := range []struct {
		data       *table.Table
		by, titles string
		where      []string
		rows       []int
	}{
		{text, "n", "n = -0.5; n = 9; n = 10", nil, []int{1, 1, 2}},
		{text, "n", "n = -0.5; n = 10", []string{"x > 2"}, []int{1, 1}},
		{text, "the town", `the town = A; the town = b "x" & c; the town = x`, nil, []int{1, 2, 1}},
		{text, "code", "code = 1.1; code = 1.10; code = 02; code = 10", nil, []int{1, 1, 2, 1}},
		{text, "n > 9", "(n > 9) = 0; (n > 9) = 1", nil, []int{2, 2}},
		{text, "abs(n) / -3 * (x > 2)",
			"(abs(n) / -3 * (x > 2)) = -3.3333333333333335; " +
				"(abs(n) / -3 * (x > 2)) = -0.16666666666666666; (abs(n) / -3 * (x > 2)) = 0", nil, []int{1, 1, 2}},
		{text, "factor(x > 2, `the town`)",
			`(x > 2) = 0, the town = b "x" & c; (x > 2) = 0, the town = x; ` +
				`(x > 2) = 1, the town = A; (x > 2) = 1, the town = b "x" & c`, nil, []int{1, 1, 1, 1}},
		{stata, "sex", "sex = woman; sex = man", nil, []int{60, 60}},
		{stata, "share", "share = 0.1; share = 0.3", []string{"sex == man"}, []int{30, 30}},
		{stata, "day >= 2020-02-01", "(day >= 2020-02-01) = 0; (day >= 2020-02-01) = 1", nil, []int{31, 89}},
	} {
		var titles []string
		var rows []int
		for _, g := range must(Split(nil, c.data, c.by, c.where)) {
			s, _, err := drawFrom(c.data, spec.Spec{Where: append(slices.Clone(c.where), g.Condition)})
			titles = append(titles, g.Title)
			rows = append(rows, len(must(s, err).X))
		}
		if got := strings.Join(titles, "; "); got != c.titles || !slices.Equal(rows, c.rows) {
			t.Errorf("%s: %s, with %v rows", c.by, got, rows)
		}
	}
	if _, err := Split(nil, stata, "x", nil); !isRefusal(err, notice.TooManyGroups, "by") {
		t.Errorf("too many groups: %v", err)
	}
	if _, err := Split(nil, text, "t", nil); !isRefusal(err, notice.GroupsAlike, "by") {
		t.Errorf("two spellings of a date: %v", err)
	}
}
