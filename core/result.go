package core

import "rkdlab/core/message"

// Version is the release that a Result records.
const Version = "1.2.0"

// Result is an estimate. In JSON, a value that is withheld is null.
type Result struct {
	// Schema is 1. Later releases add fields, and remove none.
	Schema  int    `json:"schema"`
	Version string `json:"version"`
	// Spec has the defaults filled in, and gives the same Result again.
	Spec    Spec     `json:"spec"`
	Sample  Sample   `json:"sample"`
	Effects []Effect `json:"effects"`
	// FirstStage is present when the spec has a treatment.
	FirstStage *FirstStage `json:"firstStage,omitempty"`
	// Plot shows the outcome with the fit behind the mean effect.
	Plot     Plot      `json:"plot"`
	Warnings []Warning `json:"warnings"`
	// OutcomeScale and TreatmentScale are "log" for a formula such as log(y), "near-log" for log(y + 1)
	// or asinh(y), and "from-log" for other arithmetic on logs. A column is a level whatever its name, and has none.
	OutcomeScale   string `json:"outcomeScale,omitempty"`
	TreatmentScale string `json:"treatmentScale,omitempty"`
}

// Sample counts rows: those in the file, and those left after filters and missing values.
type Sample struct {
	Read int `json:"read"`
	Used int `json:"used"`
	// Columns names every column that the estimate reads.
	Columns []string `json:"columns"`
	// Labels holds the Stata variable labels of those that have one, by name.
	Labels map[string]string `json:"labels,omitempty"`
	// Fitted counts the rows in the mean effect's window.
	Fitted int `json:"fitted"`
	// Clusters counts those in that window, if the spec has any.
	Clusters int `json:"clusters,omitempty"`
	// Covariates says how each covariate entered.
	Covariates []Covariate `json:"covariates,omitempty"`
	// Facts are recorded under the cct method, for its calls in R and Stata.
	Facts *Facts `json:"facts,omitempty"`
}

// Covariate is a covariate as the fits used it.
type Covariate struct {
	Name string `json:"name"`
	// Categories counts its values in the mean effect's window, and is 0 when it entered as a number.
	Categories int `json:"categories"`
	// Coefficient and SE are a number's, in the default fit of the outcome on that window, unless it was dropped.
	Coefficient *float64 `json:"coefficient,omitempty"`
	SE          *float64 `json:"se,omitempty"`
}

// Effect is the change in one feature of the outcome per unit of the treatment, at the kink.
type Effect struct {
	Name   string  `json:"name"`
	Points []Point `json:"points"`
	Tests  Tests   `json:"tests"`
	// AdjustedP is the p-value of Tests.Significance, adjusted by Holm's method for all the
	// Result's effects that have one. It is nil without that test, and in a Difference.
	AdjustedP *float64 `json:"adjustedP"`
	// Elasticity accompanies the mean effect when the treatment's level at the
	// kink is known, and it and the outcome's are clearly positive. A log need not be.
	Elasticity *Elasticity `json:"elasticity,omitempty"`
	// ElasticityReason says why it is withheld, although the treatment's level is known.
	ElasticityReason string `json:"elasticityReason,omitempty"`
	// ElasticityWhy is the same reason as a value.
	ElasticityWhy *message.Message `json:"elasticityWhy,omitempty"`
	// AndersonRubin accompanies the mean effect when the first stage is weak, and in any fuzzy design under the honest method.
	AndersonRubin *ConfidenceSet `json:"andersonRubin,omitempty"`
	// Breakdown, under the honest method, is the curvatureScale up to which the band
	// excludes zero somewhere. It is 0 if it does so at none.
	Breakdown *float64 `json:"breakdown,omitempty"`
}

// Point is an effect at one point of its grid.
type Point struct {
	// At is τ, or y for the distribution effect. It is nil for an effect without a grid.
	At       *float64 `json:"at"`
	Estimate *float64 `json:"estimate"`
	SE       *float64 `json:"se"`
	// Interval covers this point. Band covers all of the effect's points at once.
	Interval *[2]float64 `json:"interval"`
	Band     *[2]float64 `json:"band"`
	// Baseline is the feature's own value at the kink, such as the mean.
	Baseline  *float64 `json:"baseline"`
	Bandwidth float64  `json:"bandwidth"`
	// Left and Right count the rows in the window.
	Left  int `json:"left"`
	Right int `json:"right"`
	// Detectable is the size of effect that this point's interval finds 80% of the time.
	Detectable *float64 `json:"detectable"`
	// Curvature is the honest method's bound, after scaling, and Bias the most bias that it allows.
	Curvature *float64 `json:"curvature,omitempty"`
	Bias      *float64 `json:"bias,omitempty"`
	// TreatmentCurvature is that method's bound on the treatment, in a fuzzy design.
	TreatmentCurvature *float64 `json:"treatmentCurvature,omitempty"`
	// Corrected is the cct method's second estimate, on which the interval, band and tests rest.
	Corrected *Corrected `json:"corrected,omitempty"`
	// Reason says why the values are withheld.
	Reason string `json:"reason,omitempty"`
	// Why is the same reason as a value.
	Why *message.Message `json:"why,omitempty"`
}

// Corrected is an estimate less its estimated bias, with a standard error that allows for that.
type Corrected struct {
	Estimate float64 `json:"estimate"`
	SE       float64 `json:"se"`
	// Bandwidth is the one at which the bias is estimated.
	Bandwidth float64 `json:"bandwidth"`
}

// Tests are named for their null hypotheses over the grid: the effect is zero,
// constant, nowhere negative, and nowhere positive. A test that does not apply is nil.
type Tests struct {
	Significance *Test `json:"significance"`
	Homogeneity  *Test `json:"homogeneity"`
	Nonnegative  *Test `json:"nonnegative"`
	Nonpositive  *Test `json:"nonpositive"`
}

// Test is a statistic and its p-value, which comes from the draws unless the effect has one point.
type Test struct {
	Statistic float64 `json:"statistic"`
	P         float64 `json:"p"`
}

// Elasticity is the mean effect times the treatment over the mean outcome, at the kink.
// It is not multiplied by a log treatment, or divided by the mean of a log outcome.
type Elasticity struct {
	Estimate  float64    `json:"estimate"`
	SE        float64    `json:"se"`
	Interval  [2]float64 `json:"interval"`
	Treatment float64    `json:"treatment"`
}

// ConfidenceSet is a set of values of the mean effect.
type ConfidenceSet struct {
	// Shape is "between" the Bounds, "outside" them, or "everything".
	Shape  string      `json:"shape"`
	Bounds *[2]float64 `json:"bounds"`
}

// FirstStage is the treatment's fitted kink.
type FirstStage struct {
	SlopeLeft  float64 `json:"slopeLeft"`
	SlopeRight float64 `json:"slopeRight"`
	// Estimate is the right slope less the left. SE and F are nil when the
	// treatment is an exact function of the running variable.
	Estimate float64  `json:"estimate"`
	SE       *float64 `json:"se"`
	F        *float64 `json:"f"`
	Plot     Plot     `json:"plot"`
}

// Plot is a column against the running variable: means of five rows or more, and a fit.
type Plot struct {
	Bins []Bin `json:"bins"`
	// Intervals follow the Bins, and are for their means, at the spec's level.
	// A bin has null if it has one cluster or no scatter, or if its adjustment for covariates is too uncertain.
	// A preview has none at all, nor has a treatment that is an exact function of the running variable.
	Intervals []*[2]float64 `json:"intervals,omitempty"`
	// Fit holds points (x, y) along the fitted curve, within Bandwidth of the kink.
	Fit       [][2]float64 `json:"fit,omitempty"`
	Bandwidth float64      `json:"bandwidth,omitempty"`
	// Adjusted says that the bins, like the fit, hold the covariates at their means. They then end with the window.
	Adjusted bool `json:"adjusted,omitempty"`
	// Sharpest, under the honest method, is the most bent curve without a kink that its bound allows.
	Sharpest [][2]float64 `json:"sharpest,omitempty"`
}

// Bin is the mean of neighbouring rows.
type Bin struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Rows int     `json:"rows"`
}

// Warning is something that the reader of a result should know. docs/reference.md lists the codes.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Effects names those that it concerns; none means all.
	Effects []string `json:"effects,omitempty"`
	// Critical marks a warning that changes the answer. A Result lists its warnings gravest first.
	Critical bool `json:"critical,omitempty"`
	// Settings holds the keys of those that it concerns.
	Settings []string `json:"settings,omitempty"`
	// Cause and Remedy are the two parts of Message.
	Cause  string `json:"cause,omitempty"`
	Remedy string `json:"remedy,omitempty"`
	// Fix carries out the remedy, where a change of settings can.
	Fix *message.Fix `json:"fix,omitempty"`
	// Template is that of the Cause, as in a message. Package report fills it with the labels.
	Template string `json:"template,omitempty"`
}
