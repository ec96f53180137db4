package sample

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tableOf(t testing.TB, text string) *table.Table {
	return must(table.Read(t.Context(), []byte(text), table.Options{}))
}

func fileOf(t testing.TB, path string) *table.Table {
	return tableOf(t, string(must(os.ReadFile(path))))
}

// drawFrom draws with x as the running variable and y as the outcome, unless others are given.
func drawFrom(data *table.Table, s spec.Spec) (*Sample, []notice.Warning, error) {
	var warnings notice.List
	s.Kink = new(0.0)
	if s.Running == "" {
		s.Running = "x"
	}
	if s.Outcome == "" {
		s.Outcome = "y"
	}
	drawn, err := Draw(nil, data, &s, &warnings, nil)
	return drawn, warnings.Warnings, err
}

func isRefusal(err error, code string, settings ...string) bool {
	return err != nil && notice.AsRefusal(err).Code == code && slices.Equal(notice.AsRefusal(err).Settings, settings)
}

func hasWarning(said []notice.Warning, code string, settings ...string) bool {
	return slices.ContainsFunc(said, func(w notice.Warning) bool { return w.Code == code && slices.Equal(w.Settings, settings) })
}

func TestFormulasAgreeWithR(t *testing.T) {
	all := fileOf(t, "testdata/values.csv")
	var inputs strings.Builder
	must(0, all.WriteCSV(t.Context(), &inputs, []int{0, 1, 2}, nil))
	data := tableOf(t, inputs.String())
	for i := 3; i < len(all.Columns); i++ {
		text := all.Columns[i].Name
		d := newDrawer(nil, data, &notice.List{})
		c := must(d.resolve("outcome", text))
		must(0, d.fill(c))
		for row, want := range must(all.Numbers(t.Context(), i))[0].Values {
			if c.hasValue(row) == math.IsNaN(want) || math.Abs(c.values[row]-want) > 1e-14*math.Abs(want) {
				t.Errorf("%s in row %d: %v with fault %d, want %v", text, row+1, c.values[row], c.result.Fault(row), want)
			}
		}
	}
}

func TestWordingGivesEachDroppedRowItsCause(t *testing.T) {
	data := tableOf(t, "x,y,z\n1,1,1\n2,0,1\n3,-1,1\n4,,1\n5,oops,1\n6,2,0\n7,3,\n0,4,2\n")
	s, said, err := drawFrom(data, spec.Spec{Outcome: "exp(log(y)) / z"})
	want := `Dropped 6 rows: 1 where "y" is missing (line 5), 1 where "y" is unreadable or infinite, such as "oops" (line 6), ` +
		`2 where "log(y)" is not finite (lines 3, 4), 1 where "z" is missing (line 8) and 1 where "exp(log(y)) / z" is not finite (line 7).`
	if err != nil || len(said) != 1 || said[0].Cause != want {
		t.Fatalf("%v, with %s", err, said)
	}
	if !slices.Equal(s.Origin, []int32{7, 0}) || !slices.Equal(s.Columns, []string{"y", "z", "x"}) {
		t.Errorf("rows %v of %v", s.Origin, s.Columns)
	}
}

func TestAFormulaDoesNotHideASuspectCode(t *testing.T) {
	for _, outcome := range []string{"log(c)", "c > 1"} {
		var text strings.Builder
		for i := range 30 {
			fmt.Fprintf(&text, "%d,%d\n", i, []int{1, 2, 999}[i%3])
		}
		_, said, _ := drawFrom(tableOf(t, "x,c\n"+text.String()), spec.Spec{Outcome: outcome})
		if !hasWarning(said, notice.SuspectCode, "outcome") {
			t.Errorf("%s: %s", outcome, said)
		}
	}
}

func TestNamesAndValuesKeepTheirMeaning(t *testing.T) {
	data := tableOf(t, "x,y,y - x,i.x,LA,state,a<b\n1,5,70,8,TX,LA,1\n2,6,80,9,TX,TX,2\n3,7,90,9,R&D,R&D,3\n")
	for outcome, want := range map[string]float64{
		"y - x": 70, "(y - x)": 4, "`y - x` / 10": 7, "i.x": 8, "i.x + 1": 9, "LOG": 0, "Y * 2": 10, "`a<b`": 1,
	} {
		if s, _, err := drawFrom(data, spec.Spec{Outcome: outcome}); (err != nil) != (want == 0) || err == nil && s.Y[0] != want {
			t.Errorf("%s: %v, %v", outcome, s, err)
		}
	}
	for where, want := range map[string][]int32{
		"state == LA": {0}, "state == LA & x > 0": {0}, "state == `LA` & x > 0": {1, 2}, "state == R&D": {2},
		"state == `LA`": {1, 2}, "state == `TX`": {1}, "y - x > `a<b`": {0, 1, 2}, "y - x < `y`": {0, 1, 2},
		"a<b >= 2": {1, 2}, "y - x > 75": {1, 2}, "TX == state": {1}, "x > 3/2": {1, 2}, "x > 150%": {1, 2},
		"x < 1,000.5 & y != 6": {0, 2}, "x > 1,5": {1, 2}, "x < Inf && (y > 5) == TRUE": {1, 2},
	} {
		if s, _, err := drawFrom(data, spec.Spec{Where: []string{where}}); err != nil || !slices.Equal(s.Origin, want) {
			t.Errorf("%s: %v, %v", where, s, err)
		}
	}
}

func TestDatesAreDays(t *testing.T) {
	stata := fileOf(t, "testdata/dates.dta")
	for text, shift := range map[string]float64{ // 1 March is 60 days after 1 January 2020
		`day - date("2020-03-01")`: 0, `iso - date("2020-03-01")`: 0, `noon - date("2020-03-01")`: 0.5, "day - 2020-03-01": 0,
		"(2 + day) - date('2020-03-01 06:00')": 1.75, "x + (noon - day)": 0.5, "x + (iso - noon)": -0.5, "max(day, noon) - 2020-03-01": 0.5,
	} {
		s, said, err := drawFrom(stata, spec.Spec{Outcome: text})
		isShifted := func(x, y float64) bool { return y == x+shift }
		if err != nil || hasWarning(said, notice.FileReading) || !slices.EqualFunc(s.X, s.Y, isShifted) {
			t.Errorf("%s: %v, with %s", text, err, said)
		}
	}
	zoned := tableOf(t, "x,t\n1,2020-01-01T06:00:00+06:00\n2,2020-01-01T06:00:00Z\n3,soon\n")
	for text, want := range map[string][]float64{"t - 2020-01-01": {0.25, 0.25}, "t - 2020-01-01T00:00Z": {0, 0.25}} {
		s, said, err := drawFrom(zoned, spec.Spec{Outcome: text})
		if err != nil || !slices.Equal(s.Y, want) || !hasWarning(said, notice.DroppedRows) {
			t.Errorf("%s: %v, %v, with %s", text, s, err, said)
		}
	}
	book := fileOf(t, "../../table/testdata/book.xlsx") // 29 February 2020, and 1 and 2 January 2021
	days := formula.QuoteName(book.Columns[3].Name) + " - 2021-01-01"
	if s, _, err := drawFrom(book, spec.Spec{Outcome: days, Running: days}); err != nil || !slices.Equal(s.X, []float64{-307, 0, 1}) {
		t.Errorf("Excel: %v, %v", s, err)
	}
}

func TestConditionsOnStata(t *testing.T) {
	isOfReading := func(w notice.Warning) bool { return w.Code == notice.FileReading }
	stata := fileOf(t, "testdata/dates.dta")
	for _, c := range []struct {
		where string
		rows  int
		warns bool
	}{
		{"day <= 2020-01-31", 31, false}, {`day == "2020-01-31"`, 1, false}, {"day < 21925", 10, true}, {"day == iso", 120, false},
		{"noon <= 2020-01-31", 30, true}, {`date("2020-01-31") >= noon`, 30, true}, {"noon < 2020-02-01", 31, false},
		{"month == 720", 31, true}, {"share == 0.1", 30, false}, {"0.2 >= share", 90, false}, {"share == 0.10000000149", 30, false},
		{"sex == man", 60, false}, {"sex == 1", 60, false}, {"y < .", 120, false}, {"y != NA", 120, false},
	} {
		for _, where := range []string{c.where, "(" + c.where + ") & x < 99"} {
			s, said, err := drawFrom(stata, spec.Spec{Where: []string{where}})
			if err != nil {
				t.Errorf("%s: %v", where, err)
			} else if len(s.X) != c.rows || slices.ContainsFunc(said, isOfReading) != c.warns {
				t.Errorf("%s: %d rows, with %s", where, len(s.X), said)
			}
		}
	}
}

func TestFactors(t *testing.T) {
	for _, c := range []struct {
		cells  []string
		text   string
		levels int
	}{
		{[]string{"1", "2", "1.0"}, "factor(c)", 2}, {[]string{"1.1", "1.10"}, "i.c", 2}, {[]string{"01", "1", "A1"}, "i.`c`", 3},
		{[]string{"a", "b", ""}, "factor(c, x > 0)", 4}, {[]string{"0"}, "factor(c * x)", 1},
	} {
		s, _, err := drawCycling(t, c.cells, spec.Spec{Cluster: c.text, Covariates: []string{c.text}})
		if err != nil {
			t.Fatal(err)
		}
		if levels := s.Controls[0].Present(0, len(s.X)); len(levels) != c.levels || !slices.Equal(s.Groups, s.Controls[0].Codes) {
			t.Errorf("%s on %v: %v", c.text, c.cells, s.Controls[0].Levels)
		}
	}
}

func TestFaultsHaveAPlaceAndACode(t *testing.T) {
	stata := fileOf(t, "testdata/dates.dta")
	odd := tableOf(t, "net pay,rate,town\n1,4%,a\n2,5%,b\n")
	_, err := stata.Find("shar")
	noColumn := notice.AsRefusal(err).Code
	for _, c := range []struct {
		data                   *table.Table
		key, text, place, code string
	}{
		{stata, "outcome", "1 + lg(y)", "lg", notice.UnknownFunction},
		{stata, "outcome", "log(shar)", "shar", noColumn},
		{stata, "where", "x > shar", "shar", noColumn},
		{stata, "where", "sex == old man", "old man", notice.ValueNotHeld},
		{stata, "outcome", "log(y", "(", notice.FormulaSyntax},
		{stata, "outcome", "y +", "", notice.FormulaSyntax},
		{stata, "outcome", "log(y, 10)", "log(y, 10)", notice.FunctionArguments},
		{stata, "outcome", "round(y, 0.1)", "0.1", notice.FunctionArguments},
		{stata, "outcome", "min(y, 4,575)", "4,575", notice.FormulaAmbiguous},
		{stata, "outcome", "1 + 2", "1 + 2", notice.FormulaConstant},
		{stata, "outcome", "i.sex", "i.sex", notice.MisplacedFactor},
		{stata, "running", "day - 5", "day - 5", notice.DateAsNumber},
		{stata, "running", "iso", "iso", notice.TextAsNumber},
		{stata, "running", "month - 2020-01-01", "month", notice.DateAsNumber},
		{stata, "running", `day - date("2020-02-30")`, `"2020-02-30"`, notice.NotADate},
		{stata, "where", "day > 2020-1-31", "day > 2020-1-31", notice.DateAsNumber},
		{stata, "where", "day > 1/31/2020", "day > 1/31/2020", notice.DateAsNumber},
		{stata, "where", "x > 2020-01-31", "x > 2020-01-31", notice.DateAsNumber},
		{stata, "where", "x > 4,575", "4,575", notice.FormulaAmbiguous},
		{stata, "where", "x != 1,2", "1,2", notice.FormulaAmbiguous},
		{stata, "where", "sex != 30-39", "30-39", notice.ValueNotHeld},
		{stata, "where", "x == 2 | 1", "1", notice.NotACondition},
		{stata, "where", "x > 0 & sex == mann", "mann", notice.ValueNotHeld},
		{stata, "where", strings.Repeat("(", 51) + "x > 0" + strings.Repeat(")", 51), "x", notice.FormulaTooLarge},
		{stata, "where", strings.Repeat("x+", 1001), strings.Repeat("x+", 1001), notice.FormulaTooLarge},
		{odd, "outcome", "log(net pay)", "pay", notice.FormulaSyntax},
		{odd, "outcome", "log(town)", "town", notice.TextAsNumber},
		{odd, "where", "rate > 4%", "4%", notice.FormulaAmbiguous},
	} {
		if fault := Check(nil, c.data, c.key, c.text); fault == nil {
			t.Errorf("%s is accepted", c.text)
		} else if place := c.text[fault.Start:fault.End]; place != c.place || !isRefusal(fault, c.code) {
			t.Errorf("%s: at %q, %v", c.text, place, fault)
		}
	}
}

func TestWordingOfRemediesFitsTheInput(t *testing.T) {
	data := tableOf(t, "net pay,town,day\n1,Lyon,2020-01-01\n")
	for text, want := range map[string]string{
		"lg(town)": `mean "log"?`, "town == Lion": `mean "Lyon"?`, "log(net pay)": "write `net pay`", "day": `day - date("2020-01-01")`,
		"min(town, 4,575)": "4575 or 4, 575",
	} {
		if fault := Check(nil, data, "outcome", text); fault == nil || !strings.Contains(notice.AsRefusal(fault).Remedy, want) {
			t.Errorf("%s: %v", text, fault)
		}
	}
}

func TestRefusalsNameTheirSetting(t *testing.T) {
	data := tableOf(t, "x,y,town\n1,-1,a\n2,1,b\n")
	for _, c := range []struct {
		spec          spec.Spec
		code, setting string
	}{
		{spec.Spec{Outcome: "town"}, notice.TextAsNumber, "outcome"},
		{spec.Spec{Covariates: []string{"log(x"}}, notice.FormulaSyntax, "covariates"},
		{spec.Spec{Weights: "y"}, notice.NegativeWeight, "weights"},
		{spec.Spec{Where: []string{"x > 2"}}, notice.NoRowsLeft, "where"},
		{spec.Spec{Donut: 3}, notice.NoRowsLeft, "donut"},
	} {
		if _, _, err := drawFrom(data, c.spec); !isRefusal(err, c.code, c.setting) {
			t.Errorf("%s: %v", c.setting, err)
		}
	}
}

func TestBackticksMakeANumberAColumn(t *testing.T) {
	data := tableOf(t, "x,y,2020,2021\n1,1,3000,4000\n2,1,5000,4000\n3,1,1,2\n")
	for where, want := range map[string][]int32{
		"`2021` > `2020`": {0, 2}, "`2021` > `2020` & x > 0": {0, 2}, "2021 > `2020`": {0, 2}, "`2021` > 2020": {0, 1},
	} {
		if s, _, err := drawFrom(data, spec.Spec{Where: []string{where}}); err != nil || !slices.Equal(s.Origin, want) {
			t.Errorf("%s: %v, %v", where, s, err)
		}
	}
}

// FuzzFormula holds that no text panics, that a fault lies in its text, and that a row that is kept has a finite value.
func FuzzFormula(f *testing.F) {
	data := tableOf(f, "x,y,s,c,t,a b\n1,0,LA,01,2020-01-31 14:00,4%\n2,,TX,02,2020-02-01T00:00Z,5%\n"+
		"-3,oops,,1.10,,6%\n4,1e308,LA,1.1,never,\n5,2,a\"b,01,2021-01-01,1%\n")
	for _, seed := range []string{
		"-log(y + 1)^2 / max(x, 1,5)", "s == LA | !missing(y) & y < .", `t - date("2020-01-01")`, "factor(c, round(x, -1))", "i.s",
		"`a b` >= 8,720.83", "min(t, 2020-02-01T00:00Z) + 1 <= '2020-02-01'", "c == s", "x * 4%",
		"ifelse(x %in% c(1:3, NA), scale(y), .)", "(x + y)^2 | s^c", "c.x##c.y i.s x-c", "inrange(x, tm(2015m1), 2015-01)", "round(x, 5)",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, key := range []string{"outcome", "cluster", "where"} {
			if fault := Check(nil, data, key, text); fault != nil && (fault.Start < 0 || fault.End < fault.Start || fault.End > len(text)) {
				t.Errorf("%s: a fault at [%d, %d)", key, fault.Start, fault.End)
			}
		}
		if s, _, err := drawFrom(data, spec.Spec{Outcome: text}); err == nil && !allFinite(s.Y) {
			t.Errorf("the values are %v", s.Y)
		}
		_, _, _ = drawFrom(data, spec.Spec{Where: []string{text}})
		_, _, _ = drawFrom(data, spec.Spec{Covariates: []string{text}})
		_, _ = Split(nil, data, text, nil)
		node, err := formula.Parse(formula.QuoteName(text), func(string) bool { return true })
		if len(text) < 900 && (err != nil || node.Text != text) {
			t.Errorf("the quoted name does not read back: %v", err)
		}
	})
}

func BenchmarkFormula(b *testing.B) {
	x := make([]float64, 1_000_000)
	for i := range x {
		x[i] = float64(i % 1000)
	}
	data := must(table.New([]string{"x", "y"}, x, x))
	for _, text := range []string{"x - y", "log(y + 1)", "x > 30 & (y < 900 | missing(y))", "factor(x)"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				if fault := Check(nil, data, "covariates", text); fault != nil {
					b.Fatal(fault)
				}
			}
		})
	}
}
