// Package engine answers the page and the JavaScript API. Each operation takes one struct and replies with another.
// They cross as JSON, and go generate ./core writes their TypeScript, with their comments.
package engine

import (
	"context"
	"fmt"
	"sync"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
)

// Engine holds the open tables. Its zero value is ready for use.
type Engine struct {
	mutex    sync.Mutex
	datasets map[int]*dataset
	// rows is shared by all operations, so that one sample is held at a time.
	rows sample.Keeper
}

// Host is the caller's side of one call. Package bridge describes its methods.
type Host interface {
	Progress(stage string, fraction float64)
	Next(into []byte) int
	Finish(reply []byte, raw bool)
	Fail(failure []byte)
}

// A call is what an operation has besides its request.
type call struct {
	engine *Engine
	host   Host
}

// Call runs an operation, and answers through the host.
func (e *Engine) Call(ctx context.Context, host Host, name string, request []byte) {
	reply, err := call{e, host}.run(ctx, name, request)
	if err != nil {
		host.Fail(encodeFailure(err))
		return
	}
	host.Finish(reply.data, reply.raw)
}

// run turns a panic into an error, since it would end the whole WebAssembly instance.
func (c call) run(ctx context.Context, name string, request []byte) (reply encoded, err error) {
	defer func() {
		if r := recover(); r != nil {
			cause := fmt.Sprintf("There was an internal error (%v). Your data and settings are unchanged.", r)
			err = notice.Refuse(codeInternal, cause, "Please report this.")
		}
	}()
	operation, known := Operations[name]
	if !known {
		return encoded{}, notice.Refuse(codeBadRequest, fmt.Sprintf("The engine has no operation %q.", name), "")
	}
	return operation.run(core.WithProgress(ctx, c.host.Progress), c, request)
}
