//go:build js && wasm

package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"syscall/js"

	"rkdlab/core"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// A dataset is a table that JavaScript holds by its id.
type dataset struct {
	*table.Table
	estimator *core.Estimator
	file      []byte // nil for an example
}

var datasets = map[int]*dataset{}

func find(id int) (*dataset, error) {
	if d := datasets[id]; d != nil {
		return d, nil
	}
	return nil, errors.New("the table is closed: read it again")
}

const (
	previewRows    = 6
	previewColumns = 40
	// piece is how many bytes of a file are hashed at a time.
	piece = 1 << 21
	// maxHeld leaves room under WebAssembly's 4 GB for parsing and fitting.
	maxHeld = 2_200_000_000
)

func register(id int, t *table.Table, file []byte) any {
	datasets[id] = &dataset{t, core.NewEstimator(t), file}
	preview := make([][]string, min(t.Rows, previewRows))
	for row := range preview {
		for column := range min(len(t.Columns), previewColumns) {
			preview[row] = append(preview[row], t.Cell(row, column))
		}
	}
	return struct {
		*table.Table
		Preview [][]string `json:"preview"`
	}{t, preview}
}

type readRequest struct {
	Table   int
	Size    int64
	Options json.RawMessage
}

func read(ctx context.Context, h host, r readRequest) (any, error) {
	var options table.Options
	decoder := json.NewDecoder(bytes.NewReader(r.Options))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&options); err != nil {
		return nil, fmt.Errorf("the reading options are sheet, separator, decimal and encoding, as text, and header, a line number: %w", err)
	}
	if err := errors.Join(table.CheckSize(r.Size), checkRoom(r.Size)); err != nil {
		return nil, err
	}
	file := make([]byte, r.Size)
	for at := 0; at < len(file); {
		part := h.wait("next")
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if part.IsUndefined() {
			return nil, errors.New("the file could not be read, and may have been moved or changed: choose it again")
		}
		at += js.CopyBytesToGo(file[at:], part)
	}
	t, err := table.Read(ctx, file, options)
	if err != nil {
		return nil, err
	}
	return register(r.Table, t, file), nil
}

func checkRoom(size int64) error {
	if len(datasets) == 0 {
		return nil
	}
	runtime.GC()
	var memory runtime.MemStats
	if runtime.ReadMemStats(&memory); int64(memory.HeapAlloc)+size > maxHeld {
		return errors.New("the open data leaves too little memory for this file: close it, or reload the page, first")
	}
	return nil
}

type exampleRequest struct {
	Table int
	Name  string
}

func example(ctx context.Context, _ host, r exampleRequest) (any, error) {
	e, err := simulate.LookupExample(r.Name)
	if err != nil {
		return nil, err
	}
	t, err := e.Table(ctx)
	if err != nil {
		return nil, err
	}
	return register(r.Table, t, nil), nil
}

// A tableRequest is any request about an open table.
type tableRequest struct {
	Table   int
	Spec    core.Spec
	Study   core.Study
	Columns []int
}

// onTable makes an operation of a function of an open table.
func onTable(run func(context.Context, host, *dataset, tableRequest) (any, error)) operation {
	return decoding(func(ctx context.Context, h host, r tableRequest) (any, error) {
		d, err := find(r.Table)
		if err != nil {
			return nil, err
		}
		return run(ctx, h, d, r)
	})
}

func closeTable(_ context.Context, _ host, r tableRequest) (any, error) {
	delete(datasets, r.Table)
	return true, nil
}

// download returns the file as it was given, or an example as CSV.
func download(ctx context.Context, _ host, d *dataset, _ tableRequest) (any, error) {
	return d.bytes(ctx)
}

func (d *dataset) bytes(ctx context.Context) ([]byte, error) {
	if d.file != nil {
		return d.file, nil
	}
	var out bytes.Buffer
	err := d.WriteCSV(ctx, &out, nil, nil)
	return out.Bytes(), err
}

func checksum(ctx context.Context, h host, d *dataset, _ tableRequest) (any, error) {
	file, err := d.bytes(ctx)
	hash := sha256.New()
	for at := 0; at < len(file) && err == nil; at += piece {
		hash.Write(file[at:min(at+piece, len(file))])
		h.wait("pause", "Hashing the file", float64(at)/float64(len(file)))
		err = ctx.Err()
	}
	return hex.EncodeToString(hash.Sum(nil)), err
}
