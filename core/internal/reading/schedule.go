package reading

import (
	"fmt"
	"slices"
	"strings"

	"rkdlab/core/internal/words"
	"rkdlab/core/policy"
)

// TakeFromLaw goes with a kink that was read from a noisy treatment.
const TakeFromLaw = "Take the kink's value from the law, since no standard error allows for having estimated it."

// placeDigits shows a kink's place in full, unless the data fix it to more digits than a reader wants.
const placeDigits = 7

// KinkKind returns "floor", "cap", "kink", "jump" or "kink and jump". A floor or a cap is a flat end of the schedule.
func KinkKind(s policy.Schedule, i int) string {
	k := s.Kinks[i]
	first, last := i == 0 && k.SlopeLeft == 0, i == len(s.Kinks)-1 && k.SlopeRight == 0
	switch {
	case k.SlopeLeft == k.SlopeRight:
		return "jump"
	case k.Jump != 0:
		return "kink and jump"
	case first && k.SlopeRight > 0 || last && k.SlopeLeft < 0:
		return "floor"
	case first || last:
		return "cap"
	}
	return "kink"
}

func kinkPlace(s policy.Schedule, i int) string {
	near := " at "
	if !s.Exact {
		near = " near "
	}
	return KinkKind(s, i) + near + words.Number(s.Kinks[i].At, placeDigits)
}

// KinkLabel is as in "Cap at 8,696".
func KinkLabel(s policy.Schedule, i int) string {
	place := kinkPlace(s, i)
	return strings.ToUpper(place[:1]) + place[1:]
}

// ScheduleSentence says what follows what, and where it bends.
func ScheduleSentence(s policy.Schedule) string {
	const mostListed = 4
	var places []string
	for i := range s.Kinks {
		places = append(places, "a "+kinkPlace(s, i))
	}
	if len(places) > mostListed {
		kinds := "kinks"
		if slices.ContainsFunc(s.Kinks, func(k policy.Kink) bool { return k.Jump != 0 }) {
			kinds = "kinks or jumps"
		}
		from, to := words.Number(s.Kinks[0].At, placeDigits), words.Number(s.Kinks[len(places)-1].At, placeDigits)
		places = []string{fmt.Sprintf("%d %s from %s to %s", len(places), kinds, from, to)}
	}
	switch {
	case len(places) == 0 && s.Exact:
		return fmt.Sprintf("%s follows %s in a straight line, with no kink.", s.Treatment, s.Running)
	case len(places) == 0:
		return fmt.Sprintf("%s shows no clear kink between straight pieces of %s.", s.Treatment, s.Running)
	case s.Exact:
		return fmt.Sprintf("%s follows %s, with %s.", s.Treatment, s.Running, words.List(places, "and"))
	}
	return fmt.Sprintf("%s follows %s on average, with %s. %s", s.Treatment, s.Running, words.List(places, "and"), TakeFromLaw)
}

// GroupsSentence says what follows what in a report with groups.
func GroupsSentence(r *policy.Report) string {
	s := r.Schedules[0]
	return fmt.Sprintf("%s follows %s, with a %s for each %s.", s.Treatment, s.Running, pooledKind(r), r.By)
}

// PooledLabel is as in "Pool the 5 years, each centred on its cap".
func PooledLabel(r *policy.Report) string {
	groups := "groups of " + r.By
	if slices.Contains([]string{"year", "quarter", "month", "state", "region", "district", "cohort", "group"}, strings.ToLower(r.By)) {
		groups = strings.ToLower(r.By) + "s"
	}
	count := fmt.Sprintf("the %d", len(r.Schedules))
	if len(r.Pooled.Groups) < len(r.Schedules) {
		count = fmt.Sprintf("%d of %s", len(r.Pooled.Groups), count)
	}
	return fmt.Sprintf("Pool %s %s, each centred on its %s", count, groups, pooledKind(r))
}

// pooledKind names what the groups share, after the first kink that is flat on the same side.
func pooledKind(r *policy.Report) string {
	if r.Pooled == nil {
		return "schedule"
	}
	first := slices.IndexFunc(r.Schedules, func(s policy.Schedule) bool { return *s.Group == r.Pooled.Groups[0] })
	s := r.Schedules[first]
	for i, k := range s.Kinks {
		if (k.SlopeLeft == 0) == (r.Pooled.SlopeLeft == 0) && (k.SlopeRight == 0) == (r.Pooled.SlopeRight == 0) && k.Spec != nil {
			return KinkKind(s, i)
		}
	}
	return "kink"
}
