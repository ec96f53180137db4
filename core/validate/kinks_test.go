package main

import "testing"

// quickDesigns holds each size with each method once.
const quickDesigns = 9

func TestSoundDesignsRarelyGetAWarningOfKinks(t *testing.T) {
	mean := 0.0
	for _, p := range soundDesigns {
		shares := p.warned(quickDesigns)
		t.Log(p.label, shares)
		mean += (shares[0] + shares[1]) / float64(len(soundDesigns))
	}
	if mean > 0.02 {
		t.Errorf("%s%% of sound designs get a warning", rate(mean))
	}
}

func TestFaultyDesignsMostlyGetTheirWarning(t *testing.T) {
	for _, p := range faultyDesigns {
		shares := p.warned(quickDesigns)
		right, wrong := shares[0], shares[1]
		if p.shift != 0 {
			right, wrong = wrong, right
		}
		if right < 0.75 || wrong > 0 {
			t.Errorf("%s: %s%% get the right warning, and %s%% the wrong one", p.label, rate(right), rate(wrong))
		}
	}
}
