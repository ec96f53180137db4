package reading_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/table"
)

// policies has treatments whose slopes at 0 are 0.5 and 2.5.
func policies(t *testing.T, rows int) *table.Table {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("x,y,exact,rounded,noisy,jumping,curved,word\n")
	for range rows {
		x := math.Round(2000*random.Float64()-1000) / 1000
		b := 0.5 * x
		jump := 0.0
		if x >= 0 {
			b = 2.5 * x
			jump = 1
		}
		weeks := math.Round(10 + b + 2*random.NormFloat64())
		fmt.Fprintf(&text, "%g,%g,%g,%.2f,%g,%g,%g,a\n", x, weeks, b, b, b+0.05*random.NormFloat64(), b+jump, b+3*x*x)
	}
	data, err := table.Read(t.Context(), []byte(text.String()), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func typed(settings string) (s core.Spec, err error) {
	for setting := range strings.FieldsSeq("outcome=y running=x kink=0 slopeLeft=0.5 slopeRight=2.5 effects=mean " + settings) {
		key, text, _ := strings.Cut(setting, "=")
		if err := s.Set(key, text); err != nil {
			return s, err
		}
	}
	return s, nil
}

func TestASketchJudgesTheSlopes(t *testing.T) {
	const swapped = " slopeLeft=2.5 slopeRight=0.5"
	for _, rows := range []int{2000, 200_000} {
		if testing.Short() && rows > 2000 {
			continue
		}
		data := policies(t, rows)
		for settings, want := range map[string]struct{ mismatch, swap bool }{
			"treatment=exact":                                {},
			"treatment=rounded":                              {},
			"treatment=noisy":                                {},
			"treatment=curved":                               {},
			"treatment=jumping":                              {},
			"treatment=jumping" + swapped:                    {},
			"treatment=exact slopeLeft= slopeRight=":         {},
			"treatment=exact slopeRight=":                    {},
			"treatment=exact" + swapped:                      {true, true},
			"treatment=rounded" + swapped:                    {true, true},
			"treatment=noisy" + swapped:                      {true, true},
			"treatment=jumping jump=true" + swapped:          {true, true},
			"treatment=exact slopeLeft=50 slopeRight=250":    {true, false},
			"treatment=exact slopeLeft=-0.5 slopeRight=-2.5": {true, false},
		} {
			s, err := typed(settings)
			if err != nil {
				t.Fatal(err)
			}
			sketch, err := core.Preview(t.Context(), data, s)
			if err != nil {
				t.Fatal(err)
			}
			v := reading.DescribeSketch(s, sketch)
			if (v.Mismatch != "") != want.mismatch || (v.Swapped != nil) != want.swap || want.swap && *v.Swapped != [2]float64{0.5, 2.5} {
				t.Errorf("%d rows, %s: %q, swapped %v", rows, settings, v.Mismatch, v.Swapped)
			}
		}
	}
}

func TestARefusalNamesItsField(t *testing.T) {
	data := policies(t, 500)
	for settings, want := range map[string]struct{ keys, opening string }{
		"slopeLeft=slopeRight":         {"slopeLeft", "Slope on the left: "},
		"slopeRight=":                  {"slopeLeft slopeRight", "Slope on the left, Slope on the right: "},
		"slopeRight=0.5":               {"slopeLeft slopeRight", "Slope on the left, Slope on the right: "},
		"running=":                     {"running", "Running variable: "},
		"treatment=word":               {"treatment", "Treatment: "},
		"treatmentAtKink=-1":           {"treatmentAtKink", "Treatment at the kink: "},
		"curvatureScale=2":             {"curvatureScale", "Curvature scale: "},
		"covariates=log(":              {"covariates", "Covariates: "},
		"weights=x":                    {"weights", "Weights: "},
		"where=nothing>1":              {"where", "Keep rows where: "},
		"where=x>5":                    {keys: "where"},
		"donut=5":                      {keys: "donut"},
		"kink=7":                       {keys: "kink"},
		"outcome=x":                    {keys: "outcome"},
		"bandwidth=0.0001":             {keys: "bandwidth"},
		"draws=2":                      {"draws", "Draws: "},
		"method=cct effects=gini":      {"effects", "Effects: "},
		"method=paper cluster=jumping": {keys: "method"},
		"kernal=uniform":               {},
	} {
		s, err := typed(settings)
		if err == nil {
			_, err = core.Estimate(t.Context(), data, s)
		}
		if err == nil {
			t.Fatalf("%s is not refused", settings)
		}
		refusal := notice.AsRefusal(err)
		v := reading.DescribeRefusal(refusal)
		if v.Code != refusal.Code || strings.Join(v.Settings, " ") != want.keys || !strings.HasPrefix(v.Message, want.opening) {
			t.Errorf("%s: %+v", settings, v)
		}
		refusal.Column = 2
		inColumn := reading.DescribeRefusal(refusal)
		if inColumn.Settings != nil || inColumn.Message != "column 2: "+v.Message {
			t.Errorf("%s in a column: %+v", settings, inColumn)
		}
	}
}
