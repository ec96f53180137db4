//go:build !linux

package table

import "math"

func addressSpace() int { return math.MaxInt }
