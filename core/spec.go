package core

import (
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/spec"
)

//go:generate go run ./internal/generate/twin
//go:generate go run ./internal/generate/typescript

// Spec describes an estimate. Its JSON form drives the command, the page and the
// JavaScript API alike. A zero or nil field takes its default; see [Settings].
type Spec struct {
	// The column that the policy may affect, or a formula such as log(weeks).
	Outcome string `json:"outcome,omitempty" form:"Design/Outcome" control:"column" required:"Name the column whose change you want to explain."`
	// The column that sets the policy, such as past earnings, or a formula such as wage - cap.
	Running string `json:"running,omitempty" form:"Design/Running variable" control:"column" required:"Name the column that sets the policy."`
	// The value of the running variable at which the policy bends.
	Kink *float64 `json:"kink,omitempty" form:"Design/Kink" unitsOf:"running" kept:"true" required:"Give the value of the running variable at which the policy bends."`
	// The policy's own column. With slopes it checks them; without, the design is fuzzy.
	Treatment string `json:"treatment,omitempty" form:"Design/Treatment (optional)" control:"column"`
	// The policy's change per unit of the running variable, below the kink.
	SlopeLeft *float64 `json:"slopeLeft,omitempty" form:"Design/Slope on the left" unitsOf:"treatment,running" kept:"true"`
	// The policy's change per unit of the running variable, above the kink.
	SlopeRight *float64 `json:"slopeRight,omitempty" form:"Design/Slope on the right" unitsOf:"treatment,running" kept:"true"`
	// The policy's level at the kink, for an elasticity. A treatment column also gives it.
	TreatmentAtKink *float64 `json:"treatmentAtKink,omitempty" form:"Estimation/Treatment at the kink" unitsOf:"treatment" range:"(0,inf)" must:"be positive, since it serves for an elasticity" remedy:"Otherwise leave it out."`

	// The features of the outcome on which to estimate the effect.
	Effects []string `json:"effects,omitempty" form:"Estimation/Effects"`
	// What the intervals assume about the curve, and so how bandwidths are chosen.
	Method string `json:"method,omitempty" form:"Method/Method" default:"robust"`
	// The degree of the polynomial on each side. Order 1 can mistake a curve for a kink.
	Order int `json:"order,omitempty" form:"Method/Order" default:"2" choices:"1,2,3" range:"[1,3]" must:"be 1, 2 or 3"`
	// How the weight of a row falls with its distance from the kink.
	Kernel string `json:"kernel,omitempty" form:"Estimation/Kernel" default:"tricube"`
	// How far from the kink rows are used, in the running variable's units. Chosen from the data if left out.
	Bandwidth float64 `json:"bandwidth,omitempty" form:"Method/Bandwidth" unitsOf:"running" kept:"true" empty:"Automatic" range:"(0,inf)" must:"be a positive number in the running variable's units" remedy:"Leave it out to have it chosen."`
	// The points of the quantile and Lorenz effects, between 0 and 1.
	Quantiles []float64 `json:"quantiles,omitempty" form:"Estimation/Quantiles" default:"0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9" range:"(0,1)" must:"lie between 0 and 1, such as 0.25, 0.5, 0.75"`
	// The outcome values of the distribution effect. The quantiles at the kink if left out.
	Thresholds []float64 `json:"thresholds,omitempty" form:"Estimation/Thresholds" unitsOf:"outcome" empty:"Automatic"`
	// For honest: the most that derivative order + 1 of the mean or a quantile can be, in the outcome's and the running variable's units.
	// Measured on the data if left out.
	Curvature *float64 `json:"curvature,omitempty" form:"Estimation/Curvature bound" unitsOf:"outcome,running,order" method:"honest" empty:"From the data" range:"[0,inf)" must:"be zero or a positive bound"`
	// For honest: a multiple of every curvature bound. A larger one assumes less, and widens the intervals.
	CurvatureScale *float64 `json:"curvatureScale,omitempty" form:"Method/Curvature scale" method:"honest" default:"1" range:"[0,1e6]" must:"be from 0 to 1,000,000, such as 2"`

	// The confidence level of intervals and bands.
	Level float64 `json:"level,omitempty" form:"Inference/Level" default:"0.95" range:"(0,1)" must:"be a share between 0 and 1, such as 0.95"`
	// The standard errors. hc3 allows for each row's leverage. hc1 gives those of Stata's vce(robust) and vce(cluster), and of fixest.
	Errors string `json:"errors,omitempty" form:"Inference/Standard errors" default:"hc3"`
	// The number of bootstrap draws behind bands and p-values.
	Draws int `json:"draws,omitempty" form:"Inference/Draws" default:"2500" range:"[1,1e7]" must:"be a whole number up to 10,000,000" remedy:"2500 suits most work."`
	// The same seed gives the same draws.
	Seed *int64 `json:"seed,omitempty" form:"Inference/Seed" default:"1" range:"(-9007199254740992,9007199254740992)" must:"be a whole number of at most 15 digits"`

	// Columns that adjust the mean and distribution effects. Text, and factor(district), enter as categories.
	Covariates []string `json:"covariates,omitempty" form:"Sample/Covariates" control:"columns"`
	// Rows that share a value of this column may be correlated.
	Cluster string `json:"cluster,omitempty" form:"Method/Cluster" control:"column"`
	// A column of sampling weights.
	Weights string `json:"weights,omitempty" form:"Sample/Weights" control:"column"`
	// Conditions that every row used must meet, such as age >= 30 or state == LA. & and | join them.
	Where []string `json:"where,omitempty" form:"Sample/Keep rows where" control:"lines"`
	// Leave out rows nearer to the kink than this.
	Donut float64 `json:"donut" form:"Sample/Donut" unitsOf:"running" kept:"true" default:"0" range:"[0,inf)" must:"be zero or a positive distance from the kink"`
	// Let the outcome and the policy jump at the kink, as well as bend. Baselines are then the left side's.
	Jump bool `json:"jump,omitempty" form:"Design/Allow a jump at the kink" default:"false"`

	// What readings, axes and tables call the outcome. Its Stata label or its column's name if left out.
	OutcomeLabel string `json:"outcomeLabel,omitempty" form:"Names and units/Name of the outcome" unitsOf:"outcome" wording:"true"`
	// The outcome's unit, such as weeks.
	OutcomeUnit string `json:"outcomeUnit,omitempty" form:"Names and units/Unit of the outcome" unitsOf:"outcome" wording:"true"`
	// What readings, axes and tables call the running variable.
	RunningLabel string `json:"runningLabel,omitempty" form:"Names and units/Name of the running variable" unitsOf:"running" wording:"true"`
	// The running variable's unit, such as $.
	RunningUnit string `json:"runningUnit,omitempty" form:"Names and units/Unit of the running variable" unitsOf:"running" wording:"true"`
	// What readings, axes and tables call the treatment.
	TreatmentLabel string `json:"treatmentLabel,omitempty" form:"Names and units/Name of the treatment" unitsOf:"treatment" wording:"true"`
	// The treatment's unit, such as $.
	TreatmentUnit string `json:"treatmentUnit,omitempty" form:"Names and units/Unit of the treatment" unitsOf:"treatment" wording:"true"`
	// Readings, figures and tables give effects per this many units of the treatment, such as 100. JSON and CSV stay per unit.
	Step float64 `json:"step,omitempty" form:"Names and units/Step in the treatment" unitsOf:"treatment" wording:"true" empty:"1" range:"[1e-12,1e12]" must:"be a positive number of the treatment's units, such as 100"`
	// How far from the kink the scatter reaches, in the running variable's units. With covariates it ends with the window.
	PlotRange float64 `json:"plotRange,omitempty" form:"Scatter/Range of the scatter" unitsOf:"running" empty:"1.6 bandwidths" range:"(0,inf)" must:"be a positive distance from the kink"`
	// The most bins on each side of the scatter. Each holds five rows or more.
	Bins int `json:"bins,omitempty" form:"Scatter/Bins on each side" empty:"24" range:"[2,500]" must:"be from 2 to 500"`
}

// Fuzzy reports whether the slope change is to be estimated from the treatment.
func (s Spec) Fuzzy() bool { return spec.Spec(s).Fuzzy() }

// Complete checks the spec, and returns it with the defaults filled in. Custom
// effects may be named in Effects, and follow the defaults when it is empty.
func (s Spec) Complete(custom ...Custom) (Spec, error) {
	plan, err := analysis.NewPlan(spec.Spec(s), definitions(custom)...)
	return Spec(plan.Spec), err
}

// UnmarshalJSON reads a spec strictly: an unknown key is an error that suggests
// the nearest known one. Keys that are absent keep their values.
func (s *Spec) UnmarshalJSON(data []byte) error { return (*spec.Spec)(s).Read(data) }

// Set sets a key from text, as flags, links and forms give it. The key may be in
// kebab case. A list is one or more texts, each comma-separated or a JSON array;
// conditions of where are not split at commas. Empty text restores the default.
func (s *Spec) Set(key string, texts ...string) error { return (*spec.Spec)(s).Set(key, texts...) }

// Texts returns the keys that are set, by Setting.Key, as texts that Set reads back.
// A list is one text, except that each condition of where is its own.
func (s Spec) Texts() map[string][]string { return spec.Spec(s).Texts() }
