package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"runtime"

	"rkdlab/core/internal/notice"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

const (
	previewRows    = 6
	previewColumns = 40
	// maxHeld leaves room under WebAssembly's 4 GB for parsing and fitting.
	maxHeld = 2_200_000_000
)

// Table is a file that has been read. The engine holds its rows until it is closed.
type Table struct {
	*table.Table
	// Preview holds the first few rows and columns, as text.
	Preview [][]string `json:"preview"`
}

func withPreview(t *table.Table) *Table {
	cells := make([][]string, min(t.Rows, previewRows))
	for row := range cells {
		for column := range min(len(t.Columns), previewColumns) {
			cells[row] = append(cells[row], t.Cell(row, column))
		}
	}
	return &Table{Table: t, Preview: cells}
}

// ReadRequest opens a file, whose bytes the host supplies in parts.
type ReadRequest struct {
	// ID is the caller's name for the table from now on.
	ID      int           `json:"id"`
	Size    int64         `json:"size"`
	Options StrictOptions `json:"options"`
}

// StrictOptions are reading options in which an unknown key is an error.
type StrictOptions struct {
	table.Options
}

// UnmarshalJSON refuses a misspelt option, which would otherwise be dropped silently.
func (o *StrictOptions) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&o.Options); err != nil {
		return notice.Refuse(codeReadOptions, fmt.Sprintf("The reading options cannot be used (%v).", err),
			"Give sheet, separator, decimal and encoding as text, and header as a line number.")
	}
	return nil
}

func read(ctx context.Context, c call, r ReadRequest) (*Table, error) {
	if err := table.CheckSize(r.Size); err != nil {
		return nil, err
	}
	c.engine.rows.Forget()
	if !c.engine.isEmpty() && heapSize()+r.Size > maxHeld {
		return nil, notice.Refuse(codeMemoryIsTaken, "The open data leaves too little memory for this file.",
			"Close it, or reload the page, first.")
	}
	file, err := receive(ctx, c.host, r.Size)
	if err != nil {
		return nil, err
	}
	t, err := table.Read(ctx, file, r.Options.Options)
	if err != nil {
		return nil, err
	}
	c.engine.keep(r.ID, t, file)
	return withPreview(t), nil
}

func heapSize() int64 {
	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return int64(memory.HeapAlloc)
}

func receive(ctx context.Context, host Host, size int64) ([]byte, error) {
	file := make([]byte, size)
	for at := 0; at < len(file); {
		length := host.Next(file[at:])
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if length == 0 {
			return nil, notice.Refuse(codeFileGone, "The file could not be read, and may have been moved or changed.", "Choose it again.")
		}
		at += length
	}
	return file, nil
}

// ExampleRequest opens an example's data.
type ExampleRequest struct {
	// ID is the caller's name for the table from now on.
	ID   int    `json:"id"`
	Name string `json:"name"`
}

func openExample(ctx context.Context, c call, r ExampleRequest) (*Table, error) {
	e, err := simulate.LookupExample(r.Name)
	if err != nil {
		return nil, err
	}
	t, err := e.Table(ctx)
	if err != nil {
		return nil, err
	}
	c.engine.keep(r.ID, t, nil)
	return withPreview(t), nil
}
