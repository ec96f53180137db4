package job

import (
	"cmp"
	"runtime"
	"sync"
)

// minParallel is the work, in rows, under which a second core costs more than it saves.
const minParallel = 1 << 17

// Halves calls work on both halves of [0, n), whose items take so many rows each.
// The halves are the same on any machine, so that no result depends on the cores;
// with a second core they run at once. Each call must tick only the job that it is given.
func (j *Job) Halves(n, rows int, work func(j *Job, lo, hi int) error) (err error) {
	middle := (n + 1) / 2
	if n*rows < minParallel || n < 2 {
		return work(j, 0, n)
	}
	if j == nil || runtime.GOMAXPROCS(0) == 1 {
		return cmp.Or(work(j, 0, middle), work(j, middle, n))
	}
	other := &Job{ctx: j.ctx, expected: 1}
	var otherErr error
	var panicked any
	var running sync.WaitGroup
	running.Go(func() {
		defer func() { panicked = recover() }()
		otherErr = work(other, middle, n)
	})
	defer running.Wait() // also when this half is cancelled
	err = work(j, 0, middle)
	if running.Wait(); panicked != nil {
		panic(panicked)
	}
	return cmp.Or(err, otherErr)
}

// EachChunk visits [0, n) in pieces of at most Chunk, in any order, and on two cores if it can.
func (j *Job) EachChunk(n int, visit func(lo, hi int)) {
	_ = j.Halves(n, 1, func(j *Job, from, to int) error { // it cannot fail
		for lo, hi := range j.Chunks(from, to) {
			visit(lo, hi)
		}
		return nil
	})
}
