package policy

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/schedule"
	"rkdlab/core/internal/words"
)

// Slopes agree when they differ by no more than these shares of their change.
const (
	exactAgreement = 0.03
	noisyAgreement = 0.3
)

// A member is one group's kink.
type member struct {
	reading
	index int
}

func (m member) kink() Kink { return m.Kinks[m.index] }

func areExact(members []member) bool {
	return !slices.ContainsFunc(members, func(m member) bool { return !m.Exact })
}

// pool returns the design for a kink that the groups share, or nil. Of several it takes the one in most groups,
// then one whose place differs between them, and then the last, which is a cap rather than a floor.
func pool(readings []reading, where []string) *Pooled {
	var best []member
	for _, r := range readings {
		for i, kink := range r.Kinks {
			if kink.Spec == nil {
				continue
			}
			members := sharing(readings, member{r, i})
			if len(members) > len(best) || len(members) == len(best) && (moves(members) || !moves(best)) {
				best = members
			}
		}
	}
	if len(best) < 2 {
		return nil
	}
	first := best[0]
	pooled := &Pooled{
		SlopeLeft:  commonSlope(best, func(k Kink) float64 { return k.SlopeLeft }),
		SlopeRight: commonSlope(best, func(k Kink) float64 { return k.SlopeRight }),
	}
	var conditions []string
	var breaks []schedule.Break
	for _, m := range best {
		pooled.Groups = append(pooled.Groups, *m.Group)
		conditions = append(conditions, m.condition)
		breaks = append(breaks, m.found.Breaks[m.index])
	}
	places := placesOf(breaks, areExact(best))
	s := core.Spec{Running: first.subject + " - " + byGroup(conditions, places), Treatment: first.Treatment, Kink: new(0.0)}
	if slices.Min(places) == slices.Max(places) {
		s.Running = first.Running
		s.Kink = &places[0]
	}
	s.Jump = slices.ContainsFunc(best, func(m member) bool { return m.kink().Jump != 0 })
	s.Where = slices.Clone(where)
	if len(best) < len(readings) {
		s.Where = append(s.Where, strings.Join(conditions, " | "))
	}
	s.Where = append(s.Where, pooledLimits(best, ">")...)
	s.Where = append(s.Where, pooledLimits(best, "<")...)
	if areExact(best) {
		s.SlopeLeft, s.SlopeRight = new(pooled.SlopeLeft), new(pooled.SlopeRight)
	}
	isLong := func(text string) bool { return utf8.RuneCountInString(text) > formula.MaxLength }
	if isLong(s.Running) || slices.ContainsFunc(s.Where, isLong) {
		return nil
	}
	pooled.Spec = s
	return pooled
}

// sharing returns each group's nearest kink with a model's slopes. It returns none if a group has kinks and none agrees.
func sharing(readings []reading, model member) (members []member) {
	own := model.kink()
	for _, r := range readings {
		allowed := exactAgreement * math.Abs(own.SlopeRight-own.SlopeLeft)
		if !r.Exact || !model.Exact {
			allowed *= noisyAgreement / exactAgreement
		}
		nearest := -1
		for i, k := range r.Kinks {
			agrees := math.Abs(k.SlopeLeft-own.SlopeLeft) <= allowed && math.Abs(k.SlopeRight-own.SlopeRight) <= allowed
			if agrees && (nearest < 0 || math.Abs(k.At-own.At) < math.Abs(r.Kinks[nearest].At-own.At)) {
				nearest = i
			}
		}
		if nearest >= 0 {
			members = append(members, member{r, nearest})
		} else if len(r.Kinks) >= len(model.Kinks) {
			return nil
		}
	}
	return members
}

// moves reports whether the kink's place differs between groups by more than a hundredth.
func moves(members []member) bool {
	return slices.ContainsFunc(members, func(m member) bool {
		return math.Abs(m.kink().At-members[0].kink().At) > math.Abs(m.kink().At)/100
	})
}

// commonSlope is the groups' median, rounded within their quartiles.
func commonSlope(members []member, slope func(Kink) float64) float64 {
	sorted := slices.SortedFunc(slices.Values(members), func(a, b member) int { return cmp.Compare(slope(a.kink()), slope(b.kink())) })
	at := func(i int) float64 { return slope(sorted[i].kink()) }
	n := len(sorted)
	low, high := at(n/4), at(n-1-n/4)
	return schedule.Roundest((at(n/2)+at((n-1)/2))/2, (high-low)/2*(1+1e-9))
}

// byGroup returns a formula that has each group's value.
func byGroup(conditions []string, values []float64) string {
	terms := make([]string, len(values))
	for i, v := range values {
		terms[i] = words.Exact(v) + "*(" + conditions[i] + ")"
	}
	return "(" + strings.Join(terms, " + ") + ")"
}
