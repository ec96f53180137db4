package reading

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// A standing is how far the tests bear an effect out, warnings aside.
type standing int

const (
	withheld   standing = iota
	undetected          // the band includes zero everywhere
	borderline          // the band and the Anderson–Rubin set disagree
	chance              // it does not survive the adjusted p-value
	detected
)

func standingOf(r *core.Result, e core.Effect) standing {
	switch {
	case e.Tests.Significance == nil:
		return withheld
	case e.AndersonRubin != nil && excludesZero(e.AndersonRubin) != findsSomething(e):
		return borderline
	case !findsSomething(e):
		return undetected
	case failsAdjustment(r, e):
		return chance
	}
	return detected
}

func excludesZero(set *core.ConfidenceSet) bool {
	if set.Bounds == nil {
		return false
	}
	inside := set.Bounds[0] <= 0 && set.Bounds[1] >= 0
	return inside == (set.Shape == "outside")
}

// alarmed reports whether a critical warning concerns an effect.
func alarmed(r *core.Result, e core.Effect) bool {
	return slices.ContainsFunc(r.Warnings, func(w core.Warning) bool { return w.Critical && Concerns(w, e) })
}

const (
	verdictWithheld = "Withheld: there is no sound estimate."
	verdictInDoubt  = "In doubt: a critical warning applies."
)

// verdict reads the effect in one line, and reports whether it is a finding that stands.
func (d reader) verdict() (line string, found bool) {
	standing := standingOf(d.result, d.effect)
	switch {
	case standing == withheld:
		return verdictWithheld, false
	case alarmed(d.result, d.effect):
		return verdictInDoubt, false
	case standing == undetected:
		return "Not detected, which does not show that it is zero.", false
	case standing == borderline:
		return "Borderline: only one of its two intervals excludes zero.", false
	case standing == chance:
		return fmt.Sprintf("May be chance: it does not survive adjusting for %d effects.", testedEffects(d.result)), false
	}
	return d.movement(), true
}

var movements = map[int]string{1: "Rises", -1: "Falls"}

// movement says which way a finding goes, and by how much or at how many points.
func (d reader) movement() string {
	e := d.effect
	counts := map[int]int{}
	for _, p := range e.Points {
		counts[sign(p)]++
	}
	if counts[1] > 0 && counts[-1] > 0 {
		return fmt.Sprintf("Rises at %d of %d points, and falls at %d.", counts[1], len(e.Points), counts[-1])
	}
	direction := 1
	if counts[-1] > 0 {
		direction = -1
	}
	extent := fmt.Sprintf("at %d of %d points", counts[direction], len(e.Points))
	if len(e.Points) == 1 {
		extent = d.extentOfPoint()
	} else if counts[direction] == len(e.Points) {
		extent = fmt.Sprintf("at all %d points", len(e.Points))
	}
	return Sentences(movements[direction]+" "+extent+".", meaning(e, direction))
}

// extentOfPoint gives the size of an effect with one point. The mean's is the Answer's own figure.
func (d reader) extentOfPoint() string {
	p := d.effect.Points[0]
	if d.kind == effect.Mean {
		h := newHeadline(d.result)
		figure, _ := spellMean(h, *FindEffect(d.result.Effects, effect.Mean.Name))
		return "by " + h.unit.Amount(strings.TrimLeft(figure, "+"+minus)) + " per " + h.dose
	}
	size := "by " + d.size(math.Abs(centre(p))) + " " + d.Per()
	if p.At != nil {
		return size + " at " + Place(d.kind.Words, *p.At)
	}
	return size
}

// differenceVerdict is the verdict on one column's effect less another's.
func differenceVerdict(c *core.Comparison, d core.Difference, e core.Effect) (line string, found bool) {
	switch {
	case e.Tests.Significance == nil:
		return verdictWithheld, false
	case alarmed(c.Columns[d.Column].Result, e) || alarmed(c.Columns[d.Less].Result, e):
		return verdictInDoubt, false
	case !findsSomething(e):
		return "No difference is detected, which does not show that there is none.", false
	}
	return "The effects differ (" + words.P(e.Tests.Significance.P) + ", not adjusted).", true
}
