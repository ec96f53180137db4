package engine

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

// A dataset is a table that JavaScript holds by its id.
type dataset struct {
	table     *table.Table
	estimator *core.Estimator
	file      []byte // nil for an example
}

// An openTable is a dataset during one call.
type openTable struct {
	*dataset
	host Host
}

// OnTable is a request about an open table.
type OnTable struct {
	// Table is the id under which it was opened.
	Table int `json:"table"`
}

func (r OnTable) tableID() int { return r.Table }

func (e *Engine) keep(id int, t *table.Table, file []byte) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.datasets == nil {
		e.datasets = map[int]*dataset{}
	}
	e.datasets[id] = &dataset{table: t, estimator: core.NewEstimator(t), file: file}
}

func (e *Engine) find(id int) (*dataset, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if d := e.datasets[id]; d != nil {
		return d, nil
	}
	return nil, notice.Refuse(codeTableClosed, "The table is closed.", "Read it again.")
}

func (e *Engine) isEmpty() bool {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return len(e.datasets) == 0
}

func closeTable(_ context.Context, c call, r OnTable) (*Nothing, error) {
	c.engine.mutex.Lock()
	defer c.engine.mutex.Unlock()
	delete(c.engine.datasets, r.Table)
	c.engine.rows.Forget()
	return &Nothing{}, nil
}

// bytes returns the file as it was given, or an example as CSV.
func (d *dataset) bytes(ctx context.Context) ([]byte, error) {
	if d.file != nil {
		return d.file, nil
	}
	var out bytes.Buffer
	err := d.table.WriteCSV(ctx, &out, nil, nil)
	return out.Bytes(), err
}

func download(ctx context.Context, t openTable, _ OnTable) (*Download, error) {
	file, err := t.bytes(ctx)
	return &Download{Bytes: file}, err
}

// Checksum identifies a table's file.
type Checksum struct {
	// SHA256 is in hexadecimal.
	SHA256 string `json:"sha256"`
}

// piece is how many bytes of a file are hashed at a time.
const piece = 1 << 21

func checksum(ctx context.Context, t openTable, _ OnTable) (*Checksum, error) {
	file, err := t.bytes(ctx)
	if err != nil {
		return nil, err
	}
	hash := sha256.New()
	for at := 0; at < len(file); at += piece {
		hash.Write(file[at:min(at+piece, len(file))])
		t.host.Progress("Hashing the file", float64(at)/float64(len(file)))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return &Checksum{SHA256: hex.EncodeToString(hash.Sum(nil))}, nil
}

// ExtractRequest asks for some columns as CSV, on which the spec gives the same result.
type ExtractRequest struct {
	SpecRequest
	// Columns are counted from 0.
	Columns []int `json:"columns"`
}

func extract(ctx context.Context, t openTable, r ExtractRequest) (*Download, error) {
	file, err := report.Extract(ctx, t.table, r.Columns, r.Spec)
	return &Download{Bytes: file}, err
}
