package table

import (
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

// caution records a way in which the reading of the file could be wrong.
func (r *Reading) caution(cause, remedy string, options ...string) {
	warning := message.Message{Code: notice.FileReading, Settings: options, Cause: cause, Remedy: remedy}
	r.Warnings = append(r.Warnings, warning)
	r.Cautions = append(r.Cautions, warning.String())
}

// caution is the same for one column.
func (n *Numbers) caution(cause, remedy string, options ...string) {
	warning := message.Message{Code: notice.FileReading, Settings: options, Cause: cause, Remedy: remedy}
	n.Warnings = append(n.Warnings, warning)
	n.Cautions = append(n.Cautions, warning.String())
}
