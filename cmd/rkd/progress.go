package main

import (
	"fmt"
	"os"
	"time"
)

// showProgress keeps one line on the terminal, and leaves the cursor at its
// start, where clearProgress or the next output overwrites it.
func showProgress() func(string, float64) {
	next := time.Now().Add(500 * time.Millisecond)
	return func(stage string, fraction float64) {
		now := time.Now()
		if now.After(next) {
			next = now.Add(100 * time.Millisecond)
			progressShown = true
			fmt.Fprintf(os.Stderr, "%-*s\r", progressWidth, fmt.Sprintf("%s %.0f%%", stage, 100*fraction))
		}
	}
}

const progressWidth = 48

var progressShown bool

func clearProgress() {
	if progressShown {
		fmt.Fprintf(os.Stderr, "%*s\r", progressWidth, "")
	}
}
