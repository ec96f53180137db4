//go:build js && wasm

// Command wasm binds the core to JavaScript. It defines two global functions:
//
//	rkdCall(id, operation, json, host)   starts an operation, which answers through host
//	rkdCancel(id)
//
// web/src/engine/protocol.ts describes the operations and the host.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"syscall/js"
	"time"

	"rkdlab/core"
)

// slice is how long Go runs before the worker may see its messages.
const slice = 20 * time.Millisecond

// The heap is a few large arrays without pointers, so collecting is cheap, and
// WebAssembly memory, once grown, is never given back.
const gcPercent = 15

var cancels = map[int]context.CancelFunc{}

func main() {
	debug.SetGCPercent(gcPercent)
	js.Global().Set("rkdCall", js.FuncOf(func(_ js.Value, args []js.Value) any {
		id := args[0].Int()
		ctx, cancel := context.WithCancel(context.Background())
		cancels[id] = cancel
		go func() {
			defer delete(cancels, id)
			defer cancel()
			answer(ctx, args[1].String(), []byte(args[2].String()), host{args[3]})
		}()
		return nil
	}))
	js.Global().Set("rkdCancel", js.FuncOf(func(_ js.Value, args []js.Value) any {
		if cancel := cancels[args[0].Int()]; cancel != nil {
			cancel()
		}
		return nil
	}))
	select {}
}

// A host is the JavaScript side of one call.
type host struct{ js.Value }

// wait calls a method that takes a callback last, and blocks until that is called.
func (h host) wait(method string, args ...any) js.Value {
	done := make(chan js.Value, 1)
	callback := js.FuncOf(func(_ js.Value, results []js.Value) any {
		done <- append(results, js.Undefined())[0]
		return nil
	})
	defer callback.Release()
	h.Call(method, append(args, callback)...)
	return <-done
}

// answer runs an operation. A panic would end the whole instance, so it becomes an error.
func answer(ctx context.Context, name string, request []byte, h host) {
	defer func() {
		if r := recover(); r != nil {
			h.Call("fail", fmt.Sprintf("internal error (%v): your data and settings are unchanged. Please report this", r))
		}
	}()
	resumed := time.Now()
	ctx = core.WithProgress(ctx, func(stage string, fraction float64) {
		if time.Since(resumed) >= slice {
			h.wait("pause", stage, fraction)
			resumed = time.Now()
		}
	})
	result, err := operations[name](ctx, h, request)
	data, isBytes := result.([]byte)
	if err == nil && !isBytes {
		data, err = json.Marshal(result)
	}
	if err != nil {
		h.Call("fail", err.Error())
		return
	}
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	h.Call("finish", array, isBytes)
}

type operation func(ctx context.Context, h host, request []byte) (any, error)

// decoding makes an operation of a function that takes its request as a struct.
func decoding[Request any](run func(context.Context, host, Request) (any, error)) operation {
	return func(ctx context.Context, h host, data []byte) (any, error) {
		var request Request
		if err := json.Unmarshal(data, &request); err != nil {
			return nil, err
		}
		return run(ctx, h, request)
	}
}
