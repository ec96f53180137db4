package policy

import (
	"math"
	"slices"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/schedule"
	"rkdlab/core/message"
)

func levelsDiffer(by string) message.Message {
	return message.Message{
		Code: notice.LevelsDiffer, Settings: []string{"by"},
		Cause:  "The groups of \"" + by + "\" share these kinks and slopes, each at a level of its own.",
		Remedy: "Add the groups to the estimate's covariates, as a factor.",
	}
}

// placesOf returns the places of the groups' breaks. Exact ones whose ranges all overlap differ by chance, and get their rounded mean.
func placesOf(breaks []schedule.Break, exact bool) (places []float64) {
	low, high := math.Inf(-1), math.Inf(1)
	mean := 0.0
	for _, b := range breaks {
		places = append(places, b.At)
		low = max(low, b.Low)
		high = min(high, b.High)
		mean += b.At / float64(len(breaks))
	}
	if !exact || len(places) == 0 || low > high || slices.Min(places) == slices.Max(places) {
		return places
	}
	common := schedule.Roundest(mean, (slices.Max(places)-slices.Min(places))/2)
	return slices.Repeat([]float64{common}, len(places))
}

// sharedSchedule returns the one schedule of exact groups that differ in level alone, at their mean level.
func sharedSchedule(whole *pair, groups []reading) (shared schedule.Schedule, isShared bool) {
	if len(groups) == 0 {
		return shared, false
	}
	first := groups[0].found
	sameShape := func(a, b schedule.Break) bool {
		return a.SlopeLeft == b.SlopeLeft && a.SlopeRight == b.SlopeRight && a.Jump == b.Jump
	}
	rows := 0
	for _, g := range groups {
		if !g.Exact || !g.found.HasKink() || !slices.EqualFunc(g.found.Breaks, first.Breaks, sameShape) {
			return shared, false
		}
		rows += g.Rows
	}
	if rows < len(whole.x) {
		return shared, false // some rows are in no group
	}
	shared = schedule.Schedule{Exact: true, Unit: first.Unit}
	ends := []float64{whole.x[0]}
	for i, b := range first.Breaks {
		var breaks []schedule.Break
		for _, g := range groups {
			breaks = append(breaks, g.found.Breaks[i])
		}
		places := placesOf(breaks, true)
		if slices.Min(places) != slices.Max(places) {
			return shared, false
		}
		b.At = places[0]
		shared.Breaks = append(shared.Breaks, b)
		ends = append(ends, b.At)
	}
	ends = append(ends, whole.x[len(whole.x)-1])
	for i, own := range first.Pieces {
		shared.Pieces = append(shared.Pieces, schedule.Piece{From: ends[i], To: ends[i+1], Slope: own.Slope})
	}
	for _, g := range groups {
		weight := float64(g.Rows) / float64(rows)
		shared.OnSchedule += float64(g.Rows) * g.OnSchedule
		for i, own := range g.found.Pieces {
			shared.Pieces[i].Level += weight * own.At(ends[i])
		}
	}
	shared.OnSchedule /= float64(rows)
	return shared, true
}
