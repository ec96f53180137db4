package sample

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
)

const people = "x,y,age,educ,z1,z2,z3,firm,year,male,union,state\n" +
	"1,2,31,16,0.25,1,4,1,2,0,1,LA\n2,4,44,12,1.75,3,1,2,1,1,1,TX\n3,6,58,9,-2.5,2,2,1,1,0,0,LA\n4,8,,10,3,5,9,3,2,1,0,\n"

func fixOf(said []notice.Warning, code, key string) (texts string, found bool) {
	i := slices.IndexFunc(said, func(w notice.Warning) bool { return w.Code == code })
	if i < 0 || said[i].Fix == nil {
		return "", i >= 0
	}
	var fixed spec.Spec
	must(0, fixed.Set(key, said[i].Fix.Texts[key]...))
	return strings.Join(slices.Concat(fixed.Covariates, fixed.Where), "; ") + fixed.Cluster, true
}

func TestModelSyntaxIsWarnedOfWithAQuietFix(t *testing.T) {
	data := tableOf(t, people)
	for written, want := range map[string]string{
		"age + educ": "age; educ", "male; age+educ+male": "male; age; educ", "z1-z3": "z1; z2; z3", "age + z1-z3": "age; z1; z2; z3",
		"age*educ": "age; educ; I(age * educ)", "age; age*educ": "age; educ; I(age * educ)", "age + I(age^2)": "age; I(age^2)",
		"(age + educ)^2": "age; educ; I(age * educ)", "firm^year": "factor(firm, year)", "male | union": "male; factor(union)",
		"log(age) + educ - 1": "log(age); educ", "factor(round(age,5))": "factor(5 * floor(age / 5 + 0.5))",
		"age + z3 - educ": "age; z3 - educ",
		"I(age + educ)":   "", "age; educ; age*educ": "", "ln(age); male; log(age) * male": "", "age^2": "", "age / educ": "", "age + 1": "",
		"(x - 1)^2": "", "2 * age": "", "age*age": "", "male; x * male": "", "round(z1, 1)": "", "I(round(age, 5))": "", "educ - age": "",
		"age > 40 | male == 1": "", "c.age#c.educ": "", "age - mean(age)": "", "log(age + educ)": "",
	} {
		_, said, err := drawFrom(data, spec.Spec{Covariates: strings.Split(written, "; ")})
		fixed, warns := fixOf(said, notice.ModelSyntax, "covariates")
		if err != nil || fixed != want || warns != (want != "") {
			t.Errorf("%s: %v, fixed as %q, with %v", written, err, fixed, said)
		} else if warns {
			_, said, err = drawFrom(data, spec.Spec{Covariates: strings.Split(fixed, "; ")})
			if err != nil || hasWarning(said, notice.ModelSyntax, "covariates") {
				t.Errorf("%s: %v, with %v", fixed, err, said)
			}
		}
	}
	for written, want := range map[string]string{
		"firm + year": "firm", "firm^year": "factor(firm, year)", "firm*year": "factor(firm, year)",
		"firm * 100 + year": "", "age - educ": "", "firm#year": "",
	} {
		_, said, err := drawFrom(data, spec.Spec{Cluster: written})
		if fixed, _ := fixOf(said, notice.ModelSyntax, "cluster"); err != nil || fixed != want {
			t.Errorf("%s: %v, fixed as %q", written, err, fixed)
		}
	}
}

func TestWordingSaysWhatToWriteForOtherHabits(t *testing.T) {
	data := tableOf(t, people)
	for text, want := range map[string]string{
		"age:educ": "write I(age * educ).", "c.age##c.educ": "age, educ, I(age * educ)", "z*": "z1, z2, z3", "age educ": "age, educ",
		"firm##year": "factor(firm), factor(year), factor(firm, year)", "~ age + educ": "age, educ", "age + state": "age, factor(state)",
		"age | firm^year + state": "age, factor(firm, year), factor(state)", "age i.firm z1-z2": "age, factor(firm), z1, z2",
		"i.firm#c.age": "for each category", "1.male": "male == 1", "poly(age, 2)": "age^2", "L.y": "lags", "log(_n)": "row numbers",
		"age %% 5": "remainder", "age == .a": "missing(age)", "age < .a": "missing(",
	} {
		if fault := Check(nil, data, "covariates", text); fault == nil || !strings.Contains(notice.AsRefusal(fault).Remedy, want) {
			t.Errorf("%s: %v", text, fault)
		}
	}
	if fault := Check(nil, data, "outcome", "is.odd(y)"); fault == nil || strings.Contains(fault.Error(), "Did you mean") {
		t.Errorf("a far name: %v", fault)
	}
}

func TestKnownWordsGiveTheirValues(t *testing.T) {
	data := tableOf(t, people)
	sd := math.Sqrt(20.0 / 3)
	for text, want := range map[string][]float64{
		"ln(exp(y))": {2, 4, 6, 8}, "y - mean(y)": {-3, -1, 1, 3}, "sd(y)": {sd, sd, sd, sd}, "scale(y) * sd(y)": {-3, -1, 1, 3},
		"3 * mean(age, na.rm = TRUE)": {133, 133, 133, 133}, "c.x#c.y": {2, 8, 18, 32}, "is.na(age)": {0, 0, 0, 1},
		"mi(y, state)": {0, 0, 0, 1}, "inlist(age,31,158)": {1, 0, 0, 0}, "!inlist(age, 31)": {0, 1, 1, 1}, "inlist(age, 44, .)": {0, 1, 0, 1},
		`state %in% c("TX")`: {0, 1, 0, 0}, "!x %in% c(1:2, 4)": {0, 0, 1, 0}, "x %in% 2:3": {0, 1, 1, 0}, "inrange(age,44,100)": {0, 1, 1, 0},
		"inrange(age, 50, .)": {0, 0, 1, 0}, "between(age, 31, 44)": {1, 1, 0}, "ifelse(x < 4, age, 0)": {31, 44, 58, 0},
		"cond(male, y, .)": {4, 8}, "pmin(x, 2)": {1, 2, 2, 2}, "exp(log1p(x))": {2, 3, 4, 5}, "as.numeric(x > 2)": {0, 0, 1, 1},
		"int(z1)": {0, 1, -2, 3}, "ceil(z1)": {1, 2, -2, 3}, "age==. || x ~= 1 && age<.": {0, 1, 1, 1},
	} {
		s, _, err := drawFrom(data, spec.Spec{Outcome: text})
		if err != nil || !slices.EqualFunc(s.Y, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s: %v, %v", text, s, err)
		}
	}
	if s, _, err := drawFrom(data, spec.Spec{Outcome: "y - mean(y)", Where: []string{"x > 2"}}); err != nil || s.Y[0] != 1 {
		t.Errorf("the mean is not the whole file's: %v, %v", s, err)
	}
	for text, want := range map[string][]int32{"ib3.firm": {0, 1, 0, 2}, "as.factor(firm)": {0, 1, 0, 2}, "i.firm#i.year": {0, 1, 2, 3}} {
		if s, _, err := drawFrom(data, spec.Spec{Cluster: text}); err != nil || !slices.Equal(s.Groups, want) {
			t.Errorf("%s: %v, %v", text, s, err)
		}
	}
	nested := strings.Repeat("inlist(", 40) + "x" + strings.Repeat(", 0, 1)", 40)
	if fault := Check(nil, data, "where", nested); fault == nil || !isRefusal(fault, notice.FormulaTooLarge) {
		t.Errorf("nested lists: %v", fault)
	}
}

func TestLongIdentifiersAreExact(t *testing.T) {
	data := tableOf(t, strings.ReplaceAll("x,y,id,other\n1,1,#1,#2\n2,1,#2,#2\n3,1,#3,#1\n", "#", "731000000000000116"))
	for where, want := range map[string][]int32{
		"id == #2": {1}, "id != #2 & x > 0": {0, 2}, "id > #1": {1, 2}, "inlist(id, #1, #3)": {0, 2}, "id == other": {1},
	} {
		s, _, err := drawFrom(data, spec.Spec{Where: []string{strings.ReplaceAll(where, "#", "731000000000000116")}})
		if err != nil || !slices.Equal(s.Origin, want) {
			t.Errorf("%s: %v, %v", where, s, err)
		}
	}
	if groups, err := Split(nil, data, "id", nil); err != nil || len(groups) != 3 {
		t.Errorf("%v, %v", groups, err)
	}
	if clusters := must(Clusters(nil, data, "id")); !slices.Equal(clusters, []int32{0, 1, 2}) {
		t.Errorf("the clusters are %v", clusters)
	}
}

func TestPeriodsAreNoSubtractions(t *testing.T) {
	stata := fileOf(t, "testdata/dates.dta") // 120 days from 1 January 2020
	for where, rows := range map[string]int{
		"month < 2020-02": 31, "month < 2020-03 & x < 99": 60, "month == 2020m2": 29, "2020m3 > month": 60, "month >= tm(2020m4)": 29,
		"inrange(month, 2020-02, 2020-03)": 60, "month - 2020m1 == 1": 29, "day < td(01feb2020)": 31, `month < "2020-10"`: 120,
	} {
		if s, _, err := drawFrom(stata, spec.Spec{Where: []string{where}}); err != nil || len(s.X) != rows {
			t.Errorf("%s: %v", where, err)
		}
	}
	for _, where := range []string{"month < 2020q1", "month < tq(2020q1)", "day < 2020-02", "month - 2020-10 > 0", "x < 2020-01", "x < 2020m1"} {
		if _, _, err := drawFrom(stata, spec.Spec{Where: []string{where}}); !isRefusal(err, notice.DateAsNumber, "where") {
			t.Errorf("%s: %v", where, err)
		}
	}
	text := tableOf(t, "x,y,q\n1,1,2014Q4\n2,1,2015Q1\n")
	if s, _, err := drawFrom(text, spec.Spec{Where: []string{"q < 2015q1"}}); err != nil || !slices.Equal(s.Origin, []int32{0}) {
		t.Errorf("quarters as text: %v, %v", s, err)
	}
}

// labels.dta is written by labels.R.
func TestLabelledCodesAreSuspect(t *testing.T) {
	data := fileOf(t, "testdata/labels.dta")
	for outcome, want := range map[string]string{
		"hours": "!inlist(hours, -8, -1)", "hours / 2": "!inlist(hours, -8, -1)", "health": "!inlist(health, 8)", "view": "", "job": "",
	} {
		_, said, err := drawFrom(data, spec.Spec{Outcome: outcome})
		if fixed, _ := fixOf(said, notice.SuspectCode, "where"); err != nil || fixed != want {
			t.Errorf("%s: %v, with %v", outcome, err, said)
		}
	}
	if _, said, _ := drawFrom(data, spec.Spec{Outcome: "hours", Where: []string{"!inlist(hours, -8, -1)"}}); len(said) > 0 {
		t.Errorf("after the fix: %v", said)
	}
}

func TestGroupsWithOneLabelHaveTwoTitles(t *testing.T) {
	var titles []string
	for _, group := range must(Split(nil, fileOf(t, "testdata/labels.dta"), "job", nil)) {
		titles = append(titles, group.Title)
	}
	if !slices.Equal(titles, []string{"job = Clerk", "job = Other (2)", "job = Other (3)"}) {
		t.Error(titles)
	}
}

func TestCountsAsWeightsAreWarnedOf(t *testing.T) {
	var text strings.Builder
	text.WriteString("cell,person,y,wage,w,freq\n")
	for i := range 80 {
		fmt.Fprintf(&text, "%d,%d,%d,%d,%d,%d\n", i/2, i/8, i%2, i, 100+i, 100+i)
	}
	data := tableOf(t, text.String())
	for _, c := range []struct {
		running, outcome, weights string
		warns                     bool
	}{
		{"cell", "y", "w", true}, {"person", "y", "freq", true},
		{"person", "y", "w", false}, {"cell", "wage", "w", false}, {"cell", "y", "w / 7", false},
	} {
		_, said, err := drawFrom(data, spec.Spec{Running: c.running, Outcome: c.outcome, Weights: c.weights})
		if err != nil || hasWarning(said, notice.CellMeans, "weights") != c.warns {
			t.Errorf("%v: %v, with %v", c, err, said)
		}
	}
}
