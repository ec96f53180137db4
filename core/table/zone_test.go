package table

import (
	"testing"
	"time"
)

// New York's clocks went forward at 07:00 UTC on 14 March 2021, and it kept its own mean time until 1883.
func TestZonesFollowTheirClocks(t *testing.T) {
	for _, c := range []struct{ name, utc, want string }{
		{"America/New_York", "2021-03-14T06:59:59Z", "2021-03-14 01:59:59"},
		{"America/New_York", "2021-03-14T07:00:00Z", "2021-03-14 03:00:00"},
		{"America/New_York", "1880-01-01T12:00:00Z", "1880-01-01 07:03:58"},
		{"Asia/Kathmandu", "2020-06-01T00:00:00Z", "2020-06-01 05:45:00"},
		{"UTC", "2020-06-01T00:00:00Z", "2020-06-01 00:00:00"},
	} {
		if got := findZone(c.name)(must(time.Parse(time.RFC3339, c.utc))).Format(time.DateTime); got != c.want {
			t.Errorf("%s in %s is %s, want %s", c.utc, c.name, got, c.want)
		}
	}
	if findZone("Mars/Olympus") != nil {
		t.Error("an unknown zone is found")
	}
}
