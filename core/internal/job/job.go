// Package job lets long loops report progress and be cancelled.
//
// Numerical code calls Tick between chunks and never sees a context. A
// cancelled Tick unwinds to Run, which turns it back into an error.
package job

import (
	"context"
	"iter"
	"math"
)

// Chunk is the number of rows handled between ticks. A few float64 columns of
// this length fit in the first-level cache.
const Chunk = 1024

// reportEvery is the work, in rows, between two looks at the context.
const reportEvery = 1 << 15

// Progress receives the current stage and the share of the job that is done.
type Progress func(stage string, fraction float64)

type (
	progressKey struct{}
	jobKey      struct{}
)

// WithProgress returns a context whose jobs report to progress.
func WithProgress(ctx context.Context, progress Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, progress)
}

// Job is one cancellable computation on one goroutine. A nil Job does nothing.
type Job struct {
	ctx      context.Context
	progress Progress

	stage          string
	from, to       float64
	work, expected float64
	pending        int
	// The stages' shares are of the current part, which runs from start to end of the whole.
	part       string
	start, end float64
}

type cancelled struct{ err error }

// Run calls work, and returns the context's error if that cuts it short.
func Run[T any](ctx context.Context, work func(*Job) (T, error)) (result T, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case cancelled:
			err = r.err
		default:
			panic(r)
		}
	}()
	j, nested := ctx.Value(jobKey{}).(*Job)
	if !nested {
		j = &Job{stage: "Working", expected: 1, end: 1}
		j.progress, _ = ctx.Value(progressKey{}).(Progress)
		j.ctx = context.WithValue(ctx, jobKey{}, j)
	}
	j.check()
	return work(j)
}

// Context returns a context under which Run continues this job.
func (j *Job) Context() context.Context {
	if j == nil {
		return context.Background()
	}
	return j.ctx
}

// Part starts a run of stages that ends at the share upTo of the whole job. Its name, if any, goes before theirs.
func (j *Job) Part(name string, upTo float64) {
	if j == nil {
		return
	}
	j.start += (j.end - j.start) * j.to
	j.part, j.end, j.from, j.to = name, max(j.start, upTo), 0, 0
}

// Stage starts a named stage that ends at the share upTo of the job, or of its part, and
// is expected to tick about that many rows.
func (j *Job) Stage(name string, upTo float64, rows int) {
	if j == nil {
		return
	}
	if j.part != "" {
		name = j.part + ": " + name
	}
	j.stage, j.from, j.to = name, j.to, max(j.to, upTo)
	j.work, j.expected = 0, float64(max(rows, 1))
	j.report()
}

// Tick records work on so many rows.
func (j *Job) Tick(rows int) {
	if j == nil {
		return
	}
	j.pending += rows
	if j.pending >= reportEvery {
		j.work += float64(j.pending)
		j.pending = 0
		j.report()
	}
}

// Floats allocates n values. Clearing a large array takes long enough to count as work.
func (j *Job) Floats(n int) []float64 {
	defer j.Tick(n / 4)
	return make([]float64, n)
}

// Chunks yields [from, to) in pieces of at most Chunk, and ticks after each.
func (j *Job) Chunks(from, to int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for lo := from; lo < to; lo += Chunk {
			hi := min(lo+Chunk, to)
			if !yield(lo, hi) {
				return
			}
			j.Tick(hi - lo)
		}
	}
}

func (j *Job) report() {
	if j.progress != nil {
		// The amount of work is a guess, so approach the stage's end without reaching it.
		share := j.from + (j.to-j.from)*math.Tanh(1.5*j.work/j.expected)
		j.progress(j.stage, j.start+(j.end-j.start)*share)
	}
	j.check()
}

func (j *Job) check() {
	if err := j.ctx.Err(); err != nil {
		panic(cancelled{err})
	}
}
