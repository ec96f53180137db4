//go:build js && wasm

package main

import (
	"syscall/js"
	"time"
)

// slice is how long Go runs before the worker may see its messages.
const slice = 20 * time.Millisecond

// A host is the JavaScript side of one call.
type host struct {
	js      js.Value
	resumed time.Time
}

func (h *host) Progress(stage string, fraction float64) {
	if time.Since(h.resumed) >= slice {
		h.wait("pause", stage, fraction)
		h.resumed = time.Now()
	}
}

func (h *host) Next(into []byte) int {
	part := h.wait("next")
	if part.IsUndefined() {
		return 0
	}
	return js.CopyBytesToGo(into, part)
}

func (h *host) Finish(reply []byte, raw bool) {
	array := js.Global().Get("Uint8Array").New(len(reply))
	js.CopyBytesToJS(array, reply)
	h.js.Call("finish", array, raw)
}

func (h *host) Fail(failure []byte) {
	h.js.Call("fail", string(failure))
}

// wait calls a method that takes a callback last, and blocks until that is called.
func (h *host) wait(method string, args ...any) js.Value {
	done := make(chan js.Value, 1)
	callback := js.FuncOf(func(_ js.Value, results []js.Value) any {
		done <- append(results, js.Undefined())[0]
		return nil
	})
	defer callback.Release()
	h.js.Call(method, append(args, callback)...)
	return <-done
}
