package engine

import (
	"encoding/json"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/message"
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
	refusal := notice.AsRefusal(err)
	failure := Failure{Refusal: *refusal, Keyed: err.Error(), Labelled: reading.DescribeRefusal(refusal).Message}
	data, _ := json.Marshal(failure) // text and whole numbers always encode
	return data
}
