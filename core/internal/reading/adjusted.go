package reading

import (
	"fmt"

	"rkdlab/core"
	"rkdlab/core/internal/words"
)

// testedEffects counts those across which a result's p-values are adjusted.
func testedEffects(r *core.Result) (count int) {
	for _, e := range r.Effects {
		if e.AdjustedP != nil {
			count++
		}
	}
	return count
}

// AdjustedP is nil where there is nothing to adjust for.
func AdjustedP(r *core.Result, e core.Effect) *float64 {
	if testedEffects(r) < 2 {
		return nil
	}
	return e.AdjustedP
}

func failsAdjustment(r *core.Result, e core.Effect) bool {
	p := AdjustedP(r, e)
	return p != nil && *p > 1-r.Spec.Level
}

// readAdjusted says when a finding does not survive the number of effects that were tested.
func readAdjusted(r *core.Result, e core.Effect) string {
	if !findsSomething(e) || !failsAdjustment(r, e) {
		return ""
	}
	return fmt.Sprintf("This finding does not survive adjusting for the %d effects tested (Holm's adjusted %s), so it may be chance.",
		testedEffects(r), words.P(*e.AdjustedP))
}

// AdjustedNote explains Holm's p-values under a table, if there are any.
func AdjustedNote(r *core.Result) string {
	if testedEffects(r) < 2 {
		return ""
	}
	return fmt.Sprintf("Holm's p-value is that of no effect, adjusted for the %d effects tested.", testedEffects(r))
}

// MayFailAdjustment reports whether the only effect of a result is a finding that might not stand among so many effects.
// Holm's p-value is at most that many times the effect's own.
func MayFailAdjustment(r *core.Result, effects int) bool {
	e := r.Effects[0]
	return findsSomething(e) && float64(effects)*e.Tests.Significance.P > 1-r.Spec.Level
}
