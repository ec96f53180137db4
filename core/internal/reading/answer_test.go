package reading_test

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	rt "rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
	"rkdlab/core/simulate"
)

func madeMean(low, high float64) *core.Result { return rt.Made("mean", false, [2]float64{low, high}) }

func inOneLine(a *reading.Answer) string {
	return strings.Join([]string{a.Subject, a.Figure, a.Per, a.Interval}, " | ")
}

func TestAnswerIsInTheUsersUnits(t *testing.T) {
	for want, change := range map[string]func(*core.Result){
		"Mean pay | −0.11 | for each unit of the treatment | 95% interval −0.12 to −0.10": func(*core.Result) {},
		"Mean time out | −1.1 weeks | for each $10 of UI benefit | 95% interval −1.2 to −1.0": func(r *core.Result) {
			r.Spec.OutcomeLabel = "Time out"
			r.Spec.OutcomeUnit = "weeks"
			r.Spec.TreatmentLabel = "UI benefit"
			r.Spec.TreatmentUnit = "$"
			r.Spec.Step = 10
		},
		"Mean pay | −$1,100 | for each 10,000 units of the treatment | 95% interval −1,210 to −990": func(r *core.Result) {
			r.Spec.OutcomeUnit = "$"
			r.Spec.Step = 10000
		},
		"Share with pay>13 | −11 percentage points | for each unit of the treatment | 95% interval −12 to −10": func(r *core.Result) {
			r.Spec.Outcome = "pay>13"
		},
		"Geometric mean of pay | −0.11% | for each 1% rise in b | 95% interval −0.12 to −0.10": func(r *core.Result) {
			r.Spec.Outcome = "log(pay)"
			r.Spec.Treatment = "log(b)"
			r.OutcomeScale = "log"
			r.TreatmentScale = "log"
		},
		"Mean pay | −0.10 | for each unit of the treatment | 95% interval −0.12 to −0.10": func(r *core.Result) {
			r.Effects[0].Points[0].Estimate = new(5.0)
			r.Effects[0].Points[0].Corrected = &core.Corrected{Estimate: -0.104, SE: 0.5}
		},
		"Mean pay | −0.1 | for each unit of the treatment | 95% set: every value outside 1.0 to 3.0": func(r *core.Result) {
			r.Effects[0].AndersonRubin = &core.ConfidenceSet{Shape: "outside", Bounds: &[2]float64{1, 3}}
			r.Warnings = []core.Warning{{Code: notice.WeakFirstStage, Critical: true}}
		},
	} {
		r := madeMean(-0.121, -0.099)
		change(r)
		got := inOneLine(reading.Describe(r).Answer)
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAnswerDoesNotRoundAnEndToZero(t *testing.T) {
	rt.Contains(t, reading.Describe(madeMean(0.003, 2.4)).Answer.Interval, "0.003 to 2.400")
}

func TestAnswerHasNoElasticityWhereNoEffectIsDetected(t *testing.T) {
	for want, r := range map[string]*core.Result{"elasticity 0.7": madeMean(1, 2), "": madeMean(-1, 4)} {
		r.Effects[0].Elasticity = &core.Elasticity{Estimate: 0.7}
		got := reading.Describe(r).Answer.Elasticity
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// expectMethods takes each method's row as "estimate|interval".
func expectMethods(t *testing.T, r *core.Result, d *diagnose.Dependence, want ...string) {
	t.Helper()
	var got []string
	for _, m := range reading.DescribeMethods(r, d) {
		got = append(got, m.Estimate+"|"+m.Interval)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the methods read %q, not %q", got, want)
	}
}

func TestOtherMethodsHaveAtLeastTheAnswersDecimals(t *testing.T) {
	r := madeMean(1.02, 1.18)
	r.Spec.Method = "robust"
	d := &diagnose.Dependence{Methods: []diagnose.MethodInterval{
		{Method: "robust", Estimate: new(1.1), Interval: &[2]float64{1.02, 1.18}},
		{Method: "honest", Estimate: new(1.0), Interval: &[2]float64{0.6, 1.4}},
		{Method: "cct", Estimate: new(1.1), Interval: &[2]float64{1.096, 1.104}},
	}}
	expectMethods(t, r, d, "+1.10|1.02 to 1.18", "+1.00|0.60 to 1.40", "+1.100|1.096 to 1.104")
}

func TestAnUnboundedSetRulesNothingOut(t *testing.T) {
	everything := &core.ConfidenceSet{Shape: "everything"}
	r := madeMean(-0.3, 0.4)
	r.Effects[0].Points[0].Detectable = new(0.75)
	r.Effects[0].AndersonRubin = everything
	view := reading.Describe(r)
	rt.Lacks(t, view.Effects[0].Reading+strings.Join(view.Answer.Notes, " "), "rule out", "0.75")
	d := &diagnose.Dependence{Methods: []diagnose.MethodInterval{
		{Method: "honest", Estimate: new(0.05), Interval: &[2]float64{-0.3, 0.4}, AndersonRubin: everything},
		{Method: "robust", AndersonRubin: &core.ConfidenceSet{Shape: "between", Bounds: &[2]float64{-0.2, 0.6}}},
		{Method: "cct", AndersonRubin: &core.ConfidenceSet{Shape: "outside", Bounds: &[2]float64{-0.2, 0.6}}},
	}}
	expectMethods(t, r, d, "+0.05|every value", "|−0.20 to 0.60", "|every value outside −0.20 to 0.60")
}

func TestTheDataRuleOutNothingThatASetKeeps(t *testing.T) {
	r := madeMean(-0.3, 0.4)
	r.Effects[0].Points[0].Detectable = new(0.75)
	r.Effects[0].AndersonRubin = &core.ConfidenceSet{Shape: "between", Bounds: &[2]float64{-0.2, 0.9}}
	rt.Contains(t, reading.Describe(r).Effects[0].Reading, "below -0.3 or above 0.9")
}

func TestMethodsGiveTheirUnitsWhereNoAnswerDoes(t *testing.T) {
	r := rt.Made("sd", false, [2]float64{1, 2})
	r.Spec.OutcomeUnit = "weeks"
	r.Spec.TreatmentUnit = "$"
	r.Spec.Step = 10
	d := &diagnose.Dependence{Methods: []diagnose.MethodInterval{{Method: "robust", Estimate: new(0.1), Interval: &[2]float64{0, 0.2}}}}
	rt.Contains(t, reading.DescribeMethods(r, d)[0].Assumption, "weeks for each $10")
}

func TestAnEarlyFindingIsSettledOnlyIfBonferroniKeepsIt(t *testing.T) {
	for p, want := range map[float64]bool{0.012: false, 0.013: true} {
		r := madeMean(1, 2)
		r.Effects[0].Tests.Significance.P = p
		if reading.MayFailAdjustment(r, 4) != want {
			t.Errorf("p = %v among 4 effects gives %v", p, !want)
		}
	}
}

func TestAnswerNeedsAMean(t *testing.T) {
	withheld := madeMean(1, 2)
	withheld.Effects[0] = core.Effect{Name: "mean", Points: []core.Point{{Reason: "None."}}}
	for _, r := range []*core.Result{withheld, rt.Made("sd", false, [2]float64{1, 2})} {
		if reading.Describe(r).Answer != nil {
			t.Errorf("an answer from %+v", r.Effects)
		}
	}
	rt.Contains(t, reading.Describe(withheld).Effects[0].Verdict, "Withheld")
}

// Halving the detectable effect takes 2^(1/r) times the rows.
func TestRowsNeededFollowTheMethodsRates(t *testing.T) {
	for want, change := range map[string]func(*core.Spec){
		"roughly 53,000 rows like these, or up to 320,000": func(*core.Spec) {},                     // r = 29/70 and 1/5
		"roughly 40,000 rows like these, or up to 110,000": func(s *core.Spec) { s.Method = "cct" }, // r = 1/2 and 2/7
		"roughly 40,000 rows like these, at this":          func(s *core.Spec) { s.Bandwidth = 1 },
		"roughly 320,000 rows like these.": func(s *core.Spec) { // r = 1/5
			s.Method = "honest"
			s.Order = 1
		},
		"more clusters": func(s *core.Spec) { s.Cluster = "firm" },
	} {
		r := madeMean(-0.5, 2.5)
		r.Sample.Used = 10000
		r.Effects[0].Points[0].Detectable = new(2.0)
		change(&r.Spec)
		rt.Contains(t, strings.Join(reading.Describe(r).Answer.Notes, " "), "That is not a finding of zero", "smaller than 2.", want)
	}
}

func TestOnlyAFindingThatStandsIsFound(t *testing.T) {
	for want, change := range map[string]func(*core.Result){
		"Rises by 1.5": func(*core.Result) {},
		"Not detected": func(r *core.Result) { r.Effects[0].Points[0].Band = &[2]float64{-1, 4} },
		"In doubt":     func(r *core.Result) { r.Warnings = []core.Warning{{Code: notice.Jump, Critical: true}} },
		"Borderline":   func(r *core.Result) { r.Effects[0].AndersonRubin = &core.ConfidenceSet{Shape: "everything"} },
		"May be chance": func(r *core.Result) {
			r.Effects[0].AdjustedP = new(0.08)
			r.Effects = append(r.Effects, r.Effects[0])
		},
	} {
		r := madeMean(1, 2)
		change(r)
		view := reading.Describe(r).Effects[0]
		rt.Contains(t, view.Verdict, want)
		if view.Found != (want == "Rises by 1.5") {
			t.Errorf("%q has found = %v", view.Verdict, view.Found)
		}
	}
}

func TestExampleSpeaksPlainlyUnderEachMethod(t *testing.T) {
	jargon := regexp.MustCompile(`(?i)curvature scale|breakdown|cct|honest|robust`)
	example := rt.Must(simulate.LookupExample("ui"))
	data := rt.Must(example.Design.Sample(t.Context(), 6000, 1, 0))
	for _, method := range []string{"robust", "honest", "cct"} {
		spec := example.Spec
		spec.Method = method
		spec.Draws = 200
		r := rt.Must(core.Estimate(t.Context(), data, spec))
		checks := rt.Must(diagnose.Run(t.Context(), data, spec))
		view := reading.Describe(r)
		brief := append([]string{inOneLine(view.Answer)}, view.Answer.Notes...)
		for _, e := range view.Effects {
			brief = append(brief, e.Verdict)
			if len(strings.Fields(e.Verdict)) > 14 {
				t.Errorf("too long: %s", e.Verdict)
			}
		}
		for _, m := range reading.DescribeMethods(r, checks.Dependence) {
			brief = append(brief, m.Title, m.Estimate, m.Interval, m.Assumption, m.Caveat)
			if m.Assumption == "" || len(strings.Fields(m.Assumption)) > 10 {
				t.Errorf("%s assumes %q", m.Method, m.Assumption)
			}
			if m.Method == method {
				rt.Contains(t, inOneLine(view.Answer), m.Estimate+" weeks | for each $10 of weekly benefit | 95% interval "+m.Interval)
			}
		}
		text := strings.Join(brief, "\n")
		t.Log(text)
		if jargon.MatchString(text) {
			t.Errorf("jargon in\n%s", text)
		}
		view.Calls = nil // code names the columns
		rt.Lacks(t, string(rt.Must(json.Marshal([]any{view, checks.Checks}))), `_dollars\"`, `_unemployed\"`)
		rt.Contains(t, string(rt.Must(report.Checks(checks, "text"))), "$10")
	}
}

func TestWarningsFollowTheLabels(t *testing.T) {
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), Treatment: "b", TreatmentLabel: "Old name", Effects: []string{"mean"},
		SlopeLeft: new(2.5), SlopeRight: new(0.5), // swapped, for a critical warning
	}
	estimator := core.NewEstimator(rt.PanelData(t))
	edited := rt.Must(estimator.Estimate(t.Context(), spec))
	edited.Spec.TreatmentLabel = "New name"
	spec.TreatmentLabel = "New name"
	for _, r := range []*core.Result{edited, rt.Must(estimator.Estimate(t.Context(), spec))} {
		for _, text := range []string{reading.Describe(r).Critical[0], rt.Tabled(report.Alone(r), "text")} {
			rt.Contains(t, text, `"New name" changes slope`)
			rt.Lacks(t, text, "Old name", "{treatment}")
		}
		rt.Contains(t, r.Warnings[0].Message, `"b" changes slope`)
	}
}
