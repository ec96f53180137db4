package policy

import (
	"slices"

	"rkdlab/core/internal/schedule"
	"rkdlab/core/internal/words"
)

// A limit keeps the running variable on one side of a neighbouring break.
type limit struct {
	comparison string
	at         float64
	neighbour  schedule.Break
}

func (l limit) condition(subject string) string {
	return subject + " " + l.comparison + " " + words.Exact(l.at)
}

// limits returns the limits on either side of break i. In a noisy schedule they clear the neighbour's range, as far as halfway.
func (r reading) limits(i int) (limits []limit) {
	own := r.found.Breaks[i].At
	if i > 0 {
		before := r.found.Breaks[i-1]
		lower := limit{">", before.At, before}
		if !r.Exact && before.High < (before.At+own)/2 {
			lower.at = before.High
		}
		limits = append(limits, lower)
	}
	if i+1 < len(r.found.Breaks) {
		after := r.found.Breaks[i+1]
		upper := limit{"<", after.At, after}
		if !r.Exact && after.Low > (own+after.At)/2 {
			upper.at = after.Low
		}
		limits = append(limits, upper)
	}
	return limits
}

// pooledLimits returns the conditions that stop each group at its neighbouring break on one side.
func pooledLimits(members []member, comparison string) []string {
	subject := members[0].subject
	var conditions, each []string
	var breaks []schedule.Break
	for _, m := range members {
		for _, l := range m.limits(m.index) {
			if l.comparison == comparison {
				conditions = append(conditions, m.condition)
				breaks = append(breaks, schedule.Break{At: l.at, Low: l.neighbour.Low, High: l.neighbour.High})
				each = append(each, "!("+m.condition+") | "+l.condition(subject))
			}
		}
	}
	places := placesOf(breaks, areExact(members))
	switch {
	case len(places) < len(members):
		return each
	case slices.Min(places) == slices.Max(places):
		return []string{limit{comparison: comparison, at: places[0]}.condition(subject)}
	}
	return []string{subject + " " + comparison + " " + byGroup(conditions, places)}
}
