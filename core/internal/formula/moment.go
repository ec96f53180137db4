package formula

import "time"

// Moment is a date with an optional time and zone.
type Moment struct {
	Instant time.Time // in UTC if no zone is given
	Zoned   bool
}

// Clock returns the date and time as they are written.
func (m Moment) Clock() time.Time {
	_, offset := m.Instant.Zone()
	return m.Instant.UTC().Add(time.Duration(offset) * time.Second)
}

var (
	timeLayouts = []string{"", " 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", " 15"}
	zoneLayouts = []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " MST", " -0700 MST"}
)

// ParseMoment reads a date such as 2020-01-31, with or without a time.
func ParseMoment(text string) (Moment, bool) {
	const day = len(time.DateOnly)
	if _, err := time.Parse(time.DateOnly, text[:min(len(text), day)]); err != nil {
		return Moment{}, false
	}
	if len(text) > day && text[day] == 'T' {
		text = text[:day] + " " + text[day+1:]
	}
	for _, clock := range timeLayouts {
		for _, zone := range zoneLayouts {
			if instant, err := time.ParseInLocation(time.DateOnly+clock+zone, text, time.UTC); err == nil {
				return Moment{instant, zone != ""}, true
			}
		}
	}
	return Moment{}, false
}

// IsDay reports whether a text is a date without a time.
func IsDay(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}
