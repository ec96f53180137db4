package main

import "testing"

func TestASliceOfTheSchedulesIsReadWhole(t *testing.T) {
	const each = 8
	failed := 0
	for kind, law := range laws {
		got := tallyOf(each, func(seed int) madeUp { return drawSchedule(kind, seed) })
		t.Log(law.name, "fails on the seeds", got.failed)
		failed += len(got.failed)
	}
	if 20*failed > each*len(laws) {
		t.Errorf("%d of %d schedules were misread, which is over 5%%", failed, each*len(laws))
	}
}

func TestASliceOfTheCurvesGetsNoKink(t *testing.T) {
	got := tallyCurves(50, false)
	if 50*got.invented > got.samples {
		t.Errorf("the curves of the seeds %v got a kink, which is over 2%%", got.failed)
	}
}
