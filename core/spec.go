package core

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/words"
)

// Spec describes an estimate. Its JSON form drives the command, the page and the
// JavaScript API alike. A zero or nil field takes its default; see [Settings].
type Spec struct {
	// Outcome and Running name columns, and Kink is where the policy bends. All three are required.
	Outcome string   `json:"outcome,omitempty"`
	Running string   `json:"running,omitempty"`
	Kink    *float64 `json:"kink,omitempty"`

	// SlopeLeft and SlopeRight are the policy's slopes in the running variable.
	SlopeLeft  *float64 `json:"slopeLeft,omitempty"`
	SlopeRight *float64 `json:"slopeRight,omitempty"`
	// Treatment names the policy's column. Without slopes the design is fuzzy; with them it checks them.
	Treatment string `json:"treatment,omitempty"`
	// TreatmentAtKink is the policy's level at the kink, for the elasticity.
	TreatmentAtKink *float64 `json:"treatmentAtKink,omitempty"`

	Effects []string `json:"effects,omitempty"`
	Method  string   `json:"method,omitempty"`
	Order   int      `json:"order,omitempty"`
	Kernel  string   `json:"kernel,omitempty"`
	// Bandwidth is in the running variable's units, and is chosen from the data when 0.
	Bandwidth  float64   `json:"bandwidth,omitempty"`
	Quantiles  []float64 `json:"quantiles,omitempty"`
	Thresholds []float64 `json:"thresholds,omitempty"`

	Level float64 `json:"level,omitempty"`
	Draws int     `json:"draws,omitempty"`
	Seed  *int64  `json:"seed,omitempty"`

	Covariates []string `json:"covariates,omitempty"`
	Cluster    string   `json:"cluster,omitempty"`
	Weights    string   `json:"weights,omitempty"`
	// Where holds conditions such as "age >= 30", all of which must hold.
	Where []string `json:"where,omitempty"`
	// Donut drops the rows nearer to the kink than this.
	Donut float64 `json:"donut"`
	// Jump lets every fit jump at the kink. Levels and baselines are then the left side's.
	Jump bool `json:"jump,omitempty"`
}

const (
	robustMethod = "robust"
	paperMethod  = "paper"

	defaultOrder = 2
	defaultLevel = 0.95
	defaultDraws = 2500

	maxGrid  = 200
	maxDraws = 10_000_000
	// maxSeed is the largest integer that JSON carries exactly through JavaScript.
	maxSeed = 1<<53 - 1
)

var (
	methods        = []string{robustMethod, paperMethod}
	builtInEffects = []string{"mean", "quantile", "distribution", "lorenz", "gini", "sd", "iqr"}
	defaultEffects = builtInEffects[:4]
	// waldEffects are the built-in effects that take covariates and fuzzy designs.
	waldEffects = []string{"mean", "distribution"}
)

// Fuzzy reports whether the slope change is to be estimated from the treatment.
func (s Spec) Fuzzy() bool { return s.Treatment != "" && s.SlopeLeft == nil && s.SlopeRight == nil }

// Complete checks the spec, and returns it with the defaults filled in. Custom
// effects may be named in Effects, and follow the defaults when it is empty.
func (s Spec) Complete(custom ...Custom) (Spec, error) {
	s.Method, s.Kernel = cmp.Or(s.Method, robustMethod), cmp.Or(s.Kernel, local.KernelNames[0])
	s.Order, s.Level, s.Draws = cmp.Or(s.Order, defaultOrder), cmp.Or(s.Level, defaultLevel), cmp.Or(s.Draws, defaultDraws)
	s.Seed = cmp.Or(s.Seed, new(int64(1)))
	if len(s.Quantiles) == 0 {
		s.Quantiles = fit.Deciles
	}
	s.Quantiles, s.Thresholds = sortedSet(s.Quantiles), sortedSet(s.Thresholds)
	if len(s.Effects) == 0 {
		if s.Effects = defaultEffects; s.Fuzzy() {
			s.Effects = waldEffects
		}
		s.Effects = slices.Concat(s.Effects, customNames(custom))
	}
	s.Effects = withoutRepeats(s.Effects)
	return s, cmp.Or(s.checkDesign(), s.checkChoices(), s.checkNumbers(), s.checkEffects(custom), s.checkMethod())
}

func sortedSet(values []float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

func withoutRepeats(names []string) (once []string) {
	for _, name := range names {
		if !slices.Contains(once, name) {
			once = append(once, name)
		}
	}
	return once
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (s Spec) checkDesign() error {
	switch {
	case s.Outcome == "":
		return errors.New("outcome is required: name the column whose change you want to explain")
	case s.Running == "":
		return errors.New("running is required: name the column that sets the policy")
	case s.Kink == nil || !isFinite(*s.Kink):
		return errors.New("kink is required: give the value of the running variable at which the policy bends")
	case s.Fuzzy():
		return nil
	case s.SlopeLeft == nil || s.SlopeRight == nil:
		return errors.New("give both of the policy's slopes, slopeLeft and slopeRight, or neither and a treatment column from which to estimate them")
	case !isFinite(*s.SlopeRight - *s.SlopeLeft):
		return errors.New("slopeLeft and slopeRight must be finite numbers")
	case *s.SlopeLeft == *s.SlopeRight:
		return fmt.Errorf("slopeLeft and slopeRight are both %s, so the policy has no kink: give its slope on each side", words.Exact(*s.SlopeLeft))
	}
	return nil
}

func checkChoice(key, value string, choices []string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s: %s is unknown. Did you mean %s? The choices are %s", key, words.Quote(value), words.Nearest(value, choices), words.List(choices, "and"))
}

func (s Spec) checkChoices() error {
	return cmp.Or(checkChoice("method", s.Method, methods), checkChoice("kernel", s.Kernel, local.KernelNames))
}

// ranges says what each number must be. Zero is also refused, in a spec's text, for these keys.
var ranges = map[string]string{
	"order":     "order must be 1, 2 or 3",
	"bandwidth": "bandwidth must be a positive number in the running variable's units: leave it out to have it chosen",
	"level":     "level must be a share between 0 and 1, such as 0.95",
	"draws":     "draws must be a whole number up to " + words.Int(maxDraws) + ", and at least 1/(1 − level): 2500 suits most work",
}

func (s Spec) checkNumbers() error {
	switch {
	case s.Order < 1 || s.Order > 3:
		return errors.New(ranges["order"])
	case !(s.Bandwidth >= 0 && isFinite(s.Bandwidth)):
		return errors.New(ranges["bandwidth"])
	case !(s.Level > 0 && s.Level < 1):
		return errors.New(ranges["level"])
	case s.Draws > maxDraws || float64(s.Draws+1)*(1-s.Level) < 1-1e-9:
		return errors.New(ranges["draws"])
	case *s.Seed < -maxSeed || *s.Seed > maxSeed:
		return errors.New("seed must be a whole number of at most 15 digits")
	case !(s.Donut >= 0 && isFinite(s.Donut)):
		return errors.New("donut must be zero or a positive distance from the kink")
	case s.TreatmentAtKink != nil && !(*s.TreatmentAtKink > 0 && isFinite(*s.TreatmentAtKink)):
		return errors.New("treatmentAtKink must be positive, since it serves for an elasticity: otherwise leave it out")
	case slices.ContainsFunc(s.Quantiles, func(tau float64) bool { return !(tau > 0 && tau < 1) }):
		return errors.New("quantiles must lie between 0 and 1, such as 0.25, 0.5, 0.75")
	case slices.ContainsFunc(s.Thresholds, func(y float64) bool { return !isFinite(y) }):
		return errors.New("thresholds must be finite values of the outcome")
	case len(s.Quantiles) > maxGrid || len(s.Thresholds) > maxGrid:
		return fmt.Errorf("quantiles and thresholds take at most %d points each", maxGrid)
	}
	return nil
}

func (s Spec) checkEffects(custom []Custom) error {
	known := slices.Clone(builtInEffects)
	for _, c := range custom {
		if err := c.check(known); err != nil {
			return err
		}
		known = append(known, c.name())
	}
	for _, name := range s.Effects {
		if err := checkChoice("effects", name, known); err != nil {
			return err
		}
		if s.Fuzzy() && !isWald(name, custom) {
			return fmt.Errorf("effects: a fuzzy design identifies the mean and distribution effects, but not %s. Leave it out, or give the policy's slopes", name)
		}
	}
	return nil
}

func (s Spec) checkMethod() error {
	var extras []string
	for i, used := range []bool{len(s.Covariates) > 0, s.Cluster != "", s.Weights != "", s.Fuzzy(), s.Jump} {
		if used {
			extras = append(extras, []string{"covariates", "cluster", "weights", "fuzzy design", "jump"}[i])
		}
	}
	if s.Method == paperMethod && len(extras) > 0 {
		return fmt.Errorf("the paper method takes no %s: use the robust method", words.List(extras, "or"))
	}
	return nil
}
