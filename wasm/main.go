//go:build js && wasm

// Command wasm binds the engine to JavaScript. It defines two global functions:
//
//	rkdCall(id, operation, json, host)   starts an operation, which answers through host
//	rkdCancel(id)
//
// core/internal/engine has the operations, and web/src/engine/worker.ts the host.
package main

import (
	"context"
	"runtime/debug"
	"syscall/js"
	"time"

	"rkdlab/core/bridge"
)

// The heap is a few large arrays without pointers, so collecting is cheap, and
// WebAssembly memory, once grown, is never given back.
const gcPercent = 15

var cancels = map[int]context.CancelFunc{}

func main() {
	debug.SetGCPercent(gcPercent)
	js.Global().Set("rkdCall", js.FuncOf(call))
	js.Global().Set("rkdCancel", js.FuncOf(cancelCall))
	select {}
}

func call(_ js.Value, args []js.Value) any {
	id := args[0].Int()
	ctx, cancel := context.WithCancel(context.Background())
	cancels[id] = cancel
	go func() {
		defer delete(cancels, id)
		defer cancel()
		bridge.Call(ctx, &host{js: args[3], resumed: time.Now()}, args[1].String(), []byte(args[2].String()))
	}()
	return nil
}

func cancelCall(_ js.Value, args []js.Value) any {
	if cancel := cancels[args[0].Int()]; cancel != nil {
		cancel()
	}
	return nil
}
