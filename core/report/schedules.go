package report

import (
	"bytes"

	"rkdlab/core/internal/export"
	"rkdlab/core/policy"
)

// Schedules writes the schedules that were read from a table as "text" or "json".
func Schedules(r *policy.Report, format string) ([]byte, error) {
	formats := writers{"text": func(out *bytes.Buffer) { export.SchedulesText(out, r) }}
	return formats.write(format, r)
}
