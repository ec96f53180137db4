package table

import (
	"math"
	"syscall"
)

// addressSpace returns the bytes that "ulimit -v" allows this process.
func addressSpace() int {
	var allowed syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &allowed) != nil {
		return math.MaxInt
	}
	return int(min(allowed.Cur, math.MaxInt))
}
