package job

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work with 0 … n − 1 on every core, and reports progress by calls finished.
func Each(ctx context.Context, n int, work func(ctx context.Context, i int)) error {
	quiet := WithProgress(ctx, nil)
	progress, _ := ctx.Value(progressKey{}).(Progress)
	var next atomic.Int64
	var workers sync.WaitGroup
	finished := make(chan struct{}, n)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if ctx.Err() == nil {
					work(quiet, i)
				}
				finished <- struct{}{}
			}
		})
	}
	for i := range n {
		if <-finished; progress != nil {
			progress("Simulating", float64(i+1)/float64(n))
		}
	}
	workers.Wait()
	return ctx.Err()
}
