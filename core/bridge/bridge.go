// Package bridge is the door through which RKD Lab's own page, in ../../wasm, reaches the engine.
//
// It is outside the promise of compatibility: it, its operations and their JSON may change in any release.
// Programs use package core or the JavaScript API.
package bridge

import (
	"context"

	"rkdlab/core/internal/engine"
)

// Host is the caller's side of one call.
type Host interface {
	// Progress reports on long work. The host may block in it, to let a cancellation in.
	Progress(stage string, fraction float64)
	// Next copies the next part of the file that is being read, and returns its length, or 0 if there is none.
	Next(into []byte) int
	// Finish delivers the reply: JSON, or the bytes of a file if raw is set.
	Finish(reply []byte, raw bool)
	// Fail delivers the JSON of a failure instead.
	Fail(failure []byte)
}

var shared engine.Engine

// Call runs an operation on a request in JSON, and ends with one call of the host's Finish or Fail.
func Call(ctx context.Context, host Host, operation string, request []byte) {
	shared.Call(ctx, host, operation, request)
}
