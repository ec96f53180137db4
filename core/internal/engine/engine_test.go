package engine

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/notice"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// A testHost supplies a file in small parts, and keeps the answer.
type testHost struct {
	file           []byte
	onProgress     func()
	reply, failure []byte
	raw            bool
}

func (h *testHost) Progress(string, float64) {
	if h.onProgress != nil {
		h.onProgress()
	}
}

func (h *testHost) Next(into []byte) int {
	length := copy(into[:min(len(into), 1000)], h.file)
	h.file = h.file[length:]
	return length
}

func (h *testHost) Finish(reply []byte, raw bool) {
	h.reply = reply
	h.raw = raw
}

func (h *testHost) Fail(failure []byte) { h.failure = failure }

func asJSON(t *testing.T, value any) []byte {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// ask calls an operation that must succeed.
func ask[Reply any](t *testing.T, e *Engine, name string, request any) *Reply {
	t.Helper()
	host := &testHost{}
	e.Call(t.Context(), host, name, asJSON(t, request))
	if host.failure != nil {
		t.Fatalf("%s failed: %s", name, host.failure)
	}
	reply := new(Reply)
	if file, isFile := any(reply).(*Download); isFile && host.raw {
		file.Bytes = host.reply
	} else if err := json.Unmarshal(host.reply, reply); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return reply
}

func failureOf(ctx context.Context, t *testing.T, e *Engine, host *testHost, name, request string) Failure {
	t.Helper()
	e.Call(ctx, host, name, []byte(request))
	var failure Failure
	if err := json.Unmarshal(host.failure, &failure); err != nil || host.reply != nil {
		t.Fatalf("%s %s replied %q, and failed with %q", name, request, host.reply, host.failure)
	}
	return failure
}

var (
	first  = OnTable{Table: 1}
	design = core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Effects: []string{"mean"}, Bandwidth: 0.8,
	}
	onDesign = SpecRequest{OnTable: first, Spec: design}
)

// opened returns an engine whose first table has a kink of 2, and the file that it read.
func opened(t *testing.T) (*Engine, []byte) {
	t.Helper()
	file := []byte("x,y,my age\n")
	for i := range 600 {
		x := float64(i)/300 - 1
		file = fmt.Appendf(file, "%g,%g,%d\n", x, 2*max(x, 0)+float64(i*37%11)/1e4, i*13%29)
	}
	e := &Engine{}
	host := &testHost{file: file}
	e.Call(t.Context(), host, "read", asJSON(t, ReadRequest{ID: 1, Size: int64(len(file))}))
	var got Table
	if err := json.Unmarshal(host.reply, &got); err != nil || got.Rows != 600 || len(got.Preview) != previewRows {
		t.Fatalf("read replied %s, and failed with %s", host.reply, host.failure)
	}
	return e, file
}

func TestEveryRequestAndReplyIsAStruct(t *testing.T) {
	for name, operation := range Operations {
		if operation.Request.Kind() != reflect.Struct || operation.Reply.Kind() != reflect.Struct {
			t.Errorf("%s takes %v and gives %v", name, operation.Request, operation.Reply)
		}
	}
}

func TestTheCatalogueIsConstant(t *testing.T) {
	e, _ := opened(t)
	fresh := ask[Catalogue](t, &Engine{}, "catalogue", Nothing{})
	if !bytes.Equal(asJSON(t, fresh), asJSON(t, ask[Catalogue](t, e, "catalogue", Nothing{}))) {
		t.Error("two catalogues differ")
	}
	for _, m := range fresh.Methods {
		if _, refused := m.Refuses["curvature"]; refused == (m.Name == "honest") {
			t.Errorf("%s refuses %v", m.Name, m.Refuses)
		}
	}
}

func TestAFileComesBackAsItWasRead(t *testing.T) {
	e, file := opened(t)
	if !bytes.Equal(ask[Download](t, e, "download", first).Bytes, file) {
		t.Error("the download differs from the file")
	}
	if got := ask[Checksum](t, e, "checksum", first).SHA256; got != fmt.Sprintf("%x", sha256.Sum256(file)) {
		t.Errorf("the checksum is %s", got)
	}
	extracted := ask[Download](t, e, "extract", ExtractRequest{SpecRequest: onDesign, Columns: []int{0, 1}})
	if !bytes.HasPrefix(extracted.Bytes, []byte("x,y\n")) {
		t.Errorf("the extract opens with %.20q", extracted.Bytes)
	}
	ask[Nothing](t, e, "close", first)
	if got := failureOf(t.Context(), t, e, &testHost{}, "download", `{"table": 1}`); got.Refusal.Code != codeTableClosed {
		t.Errorf("a closed table gives %+v", got)
	}
}

func TestAFormBecomesAResultAndItsWords(t *testing.T) {
	e, file := opened(t)
	parsed := ask[Parsed](t, e, "parse", ParseRequest{File: new(string(asJSON(t, design))), Texts: Texts{"order": {"1"}}})
	if parsed.Spec.Order != 1 || !slices.Equal(parsed.Texts["outcome"], []string{"y"}) {
		t.Fatalf("parsed %+v", parsed)
	}
	request := SpecRequest{OnTable: first, Spec: parsed.Spec}
	if len(ask[Preview](t, e, "preview", request).Sketch.Outcome.Bins) == 0 {
		t.Error("the preview has no bins")
	}
	result := ask[core.Result](t, e, "estimate", request)
	data, err := table.Read(t.Context(), file, table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want, err := core.Estimate(t.Context(), data, parsed.Spec)
	if err != nil || !bytes.Equal(asJSON(t, result), asJSON(t, want)) {
		t.Errorf("the result differs from the core's (%v)", err)
	}
	description := ask[Description](t, e, "describe", DescribeRequest{Source: Source{File: "a.csv"}, Result: *result})
	if !strings.Contains(description.Command, "a.csv") || len(description.View.Effects) != 1 || len(description.Truths) != 0 {
		t.Errorf("described as %+v", description)
	}
	formatted := ask[Written](t, e, "format", FormatRequest{Result: *result, Format: "csv"})
	tabled := ask[Written](t, e, "table", TableRequest{Tabled: Tabled{Result: result}, Format: "csv"})
	if formatted.Text == "" || formatted.Text != tabled.Text {
		t.Errorf("one result has two CSVs:\n%s\n%s", formatted.Text, tabled.Text)
	}
}

func TestAFormulaIsCheckedInPlace(t *testing.T) {
	e, _ := opened(t)
	got := ask[FormulaCheck](t, e, "formula", FormulaRequest{OnTable: first, Key: "outcome", Text: "y + zz"})
	if got.Problem == nil || got.Problem.Start != 4 || !slices.Equal(got.Names, []string{"x", "y", "`my age`"}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheChecksAgreeWithTheirParts(t *testing.T) {
	e, _ := opened(t)
	request := onDesign
	request.Spec.Covariates = []string{"my age"}
	all := ask[diagnose.Report](t, e, "diagnose", request)
	own := ask[CovariateChecks](t, e, "covariates", request).Checks
	if len(own) != 1 || !slices.ContainsFunc(all.Checks, func(c diagnose.Check) bool { return reflect.DeepEqual(c, own[0]) }) {
		t.Errorf("the covariate's checks are %+v", own)
	}
	if !reflect.DeepEqual(ask[diagnose.Dependence](t, e, "methods", request), all.Dependence) {
		t.Error("the methods differ from those in the checks")
	}
	got := ask[Written](t, e, "formatChecks", FormatChecksRequest{Diagnosis: *all, Format: "latex"})
	if !strings.Contains(got.Text, `\toprule`) {
		t.Errorf("the checks are written as %s", got.Text)
	}
}

func TestFormsBecomeAStudyAndComeBack(t *testing.T) {
	e, _ := opened(t)
	narrow := design
	narrow.Bandwidth = 0.5
	columns := []FormColumn{{Title: "Wide", Texts: design.Texts()}, {Title: "Narrow", Texts: narrow.Texts()}}
	study := ask[core.Study](t, e, "makeStudy", MakeStudyRequest{Columns: columns})
	back := ask[ParsedStudy](t, e, "parseStudy", ParseStudyRequest{File: "\uFEFF" + string(asJSON(t, study))})
	if !reflect.DeepEqual(back.Columns, columns) {
		t.Errorf("the columns came back as %+v", back.Columns)
	}
	comparison := ask[core.Comparison](t, e, "compare", CompareRequest{OnTable: first, Study: *study})
	view := ask[ComparisonDescription](t, e, "describeComparison", DescribeComparisonRequest{Comparison: *comparison}).View
	if len(view.Columns) != 2 || len(view.Differences) != 1 {
		t.Errorf("described as %+v", view)
	}
	got := ask[Written](t, e, "table", TableRequest{Tabled: Tabled{Comparison: comparison}, Format: "html"})
	if !strings.Contains(got.Text, "Narrow") {
		t.Errorf("the table is %s", got.Text)
	}
}

func TestAnExampleOpensAndPlays(t *testing.T) {
	e := &Engine{}
	example := simulate.Examples()[0]
	if got := ask[Table](t, e, "example", ExampleRequest{ID: 1, Name: example.Name}); got.Rows != example.Rows {
		t.Errorf("the example has %d rows, not %d", got.Rows, example.Rows)
	}
	request := PlayRequest{Example: example.Name, Knobs: simulate.Knobs{Rows: 2000}}
	for _, slider := range example.Sliders() {
		if slider.Key == "bandwidth" {
			request.Knobs.Bandwidth = slider.Value
		}
	}
	played := ask[MeanScene](t, e, "play", request)
	if played.Scene.Chosen.Bandwidth != request.Knobs.Bandwidth {
		t.Errorf("played at %+v", played.Scene.Chosen)
	}
	// The example's step is $10, and the playground's effects are for $1.
	if played.Axes.Running != "Quarterly wages ($)" || !strings.Contains(played.Axes.Mean, "(weeks) per $1 of") {
		t.Errorf("the axes are %+v", played.Axes)
	}
	if got := ask[QuantileScene](t, e, "quantiles", request); got.Effect.Name != "quantile" || len(got.Truths) != len(got.Effect.Points) {
		t.Errorf("the quantiles are %+v", got)
	}
	if got := ask[simulate.Stacks](t, e, "stack", StackRequest{PlayRequest: request, Samples: 2}); got.Samples != 2 {
		t.Errorf("stacked %d samples", got.Samples)
	}
}

func TestTheEngineRefusesWithACodeAndLivesOn(t *testing.T) {
	e, _ := opened(t)
	for _, c := range []struct{ name, request, code string }{
		{"fly", `{}`, codeBadRequest},
		{"table", `{"format": "text"}`, codeBadRequest},
		{"estimate", `{"table": 2}`, codeTableClosed},
		{"read", `{"id": 2, "size": 5, "options": {"delimiter": "tab"}}`, codeReadOptions},
		{"read", `{"id": 2, "size": 5}`, codeFileGone},
		{"read", `{"id": 2, "size": -1}`, codeInternal},
		{"parse", `[`, notice.Unknown},
	} {
		got := failureOf(t.Context(), t, e, &testHost{}, c.name, c.request)
		if got.Refusal.Code != c.code || got.Keyed != got.Refusal.Error() || got.Labelled == "" {
			t.Errorf("%s %s gives %+v, not the code %s", c.name, c.request, got, c.code)
		}
	}
	ask[core.Result](t, e, "estimate", onDesign)
}

func TestAFailureCarriesItsColumnAndSetting(t *testing.T) {
	request := MakeStudyRequest{Columns: []FormColumn{{}, {Texts: Texts{"slopeLeft": {"steep"}}}}}
	got := failureOf(t.Context(), t, &Engine{}, &testHost{}, "makeStudy", string(asJSON(t, request)))
	if got.Refusal.Column != 2 || got.Refusal.Code != notice.WrongType || !slices.Equal(got.Refusal.Settings, []string{"slopeLeft"}) {
		t.Errorf("the refusal is %+v", got.Refusal)
	}
	if !strings.Contains(got.Keyed, "slopeLeft") || !strings.Contains(got.Labelled, "Slope on the left") {
		t.Errorf("its texts are %q and %q", got.Keyed, got.Labelled)
	}
}

// The page shows a problem once, and knows it by its text.
func TestAPreviewWordsItsProblemAsTheEstimateWill(t *testing.T) {
	e, _ := opened(t)
	request := onDesign
	request.Spec.Kink = new(7.0)
	failure := failureOf(t.Context(), t, e, &testHost{}, "estimate", string(asJSON(t, request)))
	if got := ask[Preview](t, e, "preview", request).Problem; got != failure.Labelled || failure.Refusal.Code != notice.KinkOutside {
		t.Errorf("the preview says %q, and the estimate %+v", got, failure)
	}
}

func TestAHostCanCancelDuringProgress(t *testing.T) {
	e, _ := opened(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if got := failureOf(ctx, t, e, &testHost{onProgress: cancel}, "checksum", `{"table": 1}`); got.Keyed != context.Canceled.Error() {
		t.Errorf("got %+v", got)
	}
}
