//go:build !js

package table

import (
	"time"
	_ "time/tzdata" // Windows has no files of time zones
)

// findZone returns nil for an unknown name.
func findZone(name string) zone {
	location, err := time.LoadLocation(name)
	if err != nil {
		return nil
	}
	return func(moment time.Time) time.Time { return moment.In(location) }
}
