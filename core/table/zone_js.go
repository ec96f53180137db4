package table

import (
	"fmt"
	"strings"
	"syscall/js"
	"time"
)

// findZone asks the browser, whose own time zones save the page 100 kB. It returns nil for an unknown name.
func findZone(name string) zone {
	format, known := offsetFormat(name)
	if !known {
		return nil
	}
	const day = 24 * time.Hour
	atMidnight := map[int64]int{}
	cached := func(midnight time.Time) int {
		if _, ok := atMidnight[midnight.Unix()]; !ok {
			atMidnight[midnight.Unix()] = offsetAt(format, midnight)
		}
		return atMidnight[midnight.Unix()]
	}
	return func(moment time.Time) time.Time {
		start := moment.Truncate(day)
		offset := cached(start)
		if offset != cached(start.Add(day)) { // the clocks change that day
			offset = offsetAt(format, moment)
		}
		return moment.In(time.FixedZone(name, offset))
	}
}

func offsetFormat(name string) (format js.Value, known bool) {
	defer func() { known = recover() == nil }() // an unknown name throws
	options := map[string]any{"timeZone": name, "timeZoneName": "longOffset"}
	return js.Global().Get("Intl").Get("DateTimeFormat").New("en-US", options), true
}

// lastMilli is the limit of a JavaScript date, either way from 1970.
const lastMilli = 8.64e15

// offsetAt returns the seconds east of UTC. The format ends in GMT-05:00, GMT-04:56:02 or a bare GMT.
func offsetAt(format js.Value, moment time.Time) int {
	milli := max(-lastMilli, min(1000*float64(moment.Unix()), lastMilli))
	_, offset, _ := strings.Cut(format.Call("format", milli).String(), "GMT")
	var sign rune
	var hours, minutes, seconds int
	_, _ = fmt.Sscanf(offset, "%c%d:%d:%d", &sign, &hours, &minutes, &seconds) // parts that are absent stay 0
	total := 3600*hours + 60*minutes + seconds
	if sign == '+' {
		return total
	}
	return -total
}
