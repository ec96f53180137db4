package engine

import (
	"encoding/json"

	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
	"rkdlab/core/report"
)

// The codes of the engine's own refusals.
const (
	codeInternal      = "internal"
	codeBadRequest    = "bad-request"
	codeReadOptions   = "read-options"
	codeFileGone      = "file-gone"
	codeTableClosed   = "table-closed"
	codeMemoryIsTaken = "memory-taken"
)

// Failure is the answer of an operation that ends in an error.
type Failure struct {
	Refusal message.Refusal `json:"refusal"`
	// Keyed is its text for a program or a link, which calls settings by their keys.
	Keyed string `json:"keyed"`
	// Labelled is its text for the form, which calls them by their labels.
	Labelled string `json:"labelled"`
}

func encodeFailure(err error) []byte {
	failure := Failure{Refusal: *notice.AsRefusal(err), Keyed: err.Error(), Labelled: labelled(err)}
	data, _ := json.Marshal(failure) // text and whole numbers always encode
	return data
}

// labelled words an error as the form does.
func labelled(err error) string {
	return report.DescribeRefusal(err.Error()).Message
}
