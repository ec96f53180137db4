package main

import (
	"context"
	"math"
	"strconv"

	"rkdlab/core/policy"
	"rkdlab/core/table"
)

// schedulesPerKind are drawn of each kind of schedule.
const schedulesPerKind = 40

// schedules gives the share of made-up schedules that are read whole, and of smooth curves that get a kink.
func schedules() grid {
	g := grid{{"Treatment", "Samples", "Read whole", "Given a kink that it lacks"}}
	row := func(name string, t tally, hasKinks bool) []string {
		whole := ""
		if hasKinks {
			whole = rate(float64(t.samples-len(t.failed)) / float64(t.samples))
		}
		return []string{name, strconv.Itoa(t.samples), whole, rate(float64(t.invented) / float64(t.samples))}
	}
	var all tally
	for kind, law := range laws {
		t := tallyOf(schedulesPerKind, func(seed int) madeUp { return drawSchedule(kind, seed) })
		g = append(g, row(law.name, t, true))
		all = tally{all.samples + t.samples, all.invented + t.invented, append(all.failed, t.failed...)}
	}
	return append(g,
		row("**All schedules**", all, true),
		row("Smooth curves and lines, rounded", tallyCurves(10*schedulesPerKind, false), false),
		row("Smooth curves and lines, with noise", tallyCurves(10*schedulesPerKind, true), false),
	)
}

// noisySchedules gives how often a noisy cap is found, and how often its range then holds the true place.
func noisySchedules() grid {
	const samples = 5 * schedulesPerKind
	found, held := noisyCounts(samples)
	return grid{
		{"Treatment", "Samples", "One kink found", "Its range holds the truth"},
		{"A noisy cap", strconv.Itoa(samples), rate(float64(found) / samples), rate(float64(held) / float64(found))},
	}
}

func noisyCounts(samples int) (found, held int) {
	for seed := range samples {
		m := drawNoisy(seed)
		kinks := m.read().Kinks
		if len(kinks) != 1 || kinks[0].Range == nil {
			continue
		}
		found++
		if kinks[0].Range[0] <= m.kinks[0].At && m.kinks[0].At <= kinks[0].Range[1] {
			held++
		}
	}
	return found, held
}

// A tally counts the samples with more kinks than they should have, and lists the seeds of those not read whole.
type tally struct {
	samples, invented int
	failed            []int
}

func tallyOf(samples int, draw func(seed int) madeUp) tally {
	t := tally{samples: samples}
	for seed := range samples {
		m := draw(seed)
		kinks := m.read().Kinks
		if len(kinks) > len(m.kinks) {
			t.invented++
		}
		if !m.isWhole(kinks) {
			t.failed = append(t.failed, seed)
		}
	}
	return t
}

func tallyCurves(samples int, noisy bool) tally {
	return tallyOf(samples, func(seed int) madeUp { return drawCurve(seed, noisy) })
}

// madeUp is a sample with its true kinks, and the 10–90 range of x.
type madeUp struct {
	x, b  []float64
	kinks []policy.Kink
	bulk  float64
}

func (m madeUp) read() policy.Schedule {
	t := must(table.New([]string{"x", "b"}, m.x, m.b))
	return must(policy.Read(context.Background(), t, policy.Options{Running: "x", Treatment: "b"})).Schedules[0]
}

// isWhole asks for every kink and no other, within 1% of the 10–90 range, and for each slope within 3% of its change.
// At a jump with no bend, that is 3% of the slope. A jump must be there, and within a tenth.
func (m madeUp) isWhole(found []policy.Kink) bool {
	if len(found) != len(m.kinks) {
		return false
	}
	for i, want := range m.kinks {
		got := found[i]
		change := math.Abs(want.SlopeRight - want.SlopeLeft)
		if change == 0 {
			change = math.Abs(want.SlopeLeft)
		}
		slopeError := max(math.Abs(got.SlopeLeft-want.SlopeLeft), math.Abs(got.SlopeRight-want.SlopeRight))
		if math.Abs(got.At-want.At) > m.bulk/100 || slopeError > 0.03*change || math.Abs(got.Jump-want.Jump) > math.Abs(want.Jump)/10 {
			return false
		}
	}
	return true
}
