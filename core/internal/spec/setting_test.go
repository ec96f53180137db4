package spec

import (
	"math"
	"regexp"
	"testing"
)

func TestEverySettingIsDeclaredInFull(t *testing.T) {
	number := `(-?inf|-?[0-9.]+(e-?[0-9]+)?)`
	wellFormed := regexp.MustCompile(`^[[(]` + number + `,` + number + `[])]$`)
	for _, s := range Settings() {
		if s.Help == "" || s.Field.Group == "" || s.Field.Label == "" {
			t.Errorf("%s lacks its help or its place in the form", s.Key)
		}
		for _, key := range s.UnitsOf {
			if _, err := find(key, false); err != nil {
				t.Errorf("the units of %s: %v", s.Key, err)
			}
		}
		if allowed := s.tag.Get("range"); allowed != "" && (!wellFormed.MatchString(allowed) || s.tag.Get("must") == "") {
			t.Errorf("%s has the range %s, or no words for it", s.Key, allowed)
		}
	}
}

func TestIntervalsHoldOnlyTheEndsThatTheyShow(t *testing.T) {
	for v, want := range map[float64]bool{0: true, 0.5: true, 1: false, -1e-300: false, math.NaN(): false} {
		if interval("[0,1)").contains(v) != want {
			t.Errorf("[0,1) holds %v: want %v", v, want)
		}
	}
	if finite.contains(math.Inf(1)) || !finite.contains(math.MaxFloat64) {
		t.Error("the finite numbers end in the wrong place")
	}
}
