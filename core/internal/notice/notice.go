// Package notice collects the warnings of one estimate.
package notice

import (
	"fmt"
	"slices"
)

// The warning codes. They are part of the Result, and so a promise.
const (
	DroppedRows      = "dropped-rows"
	FileReading      = "file-reading"
	SuspectCode      = "suspect-code"
	MassPoints       = "mass-points"
	HeapedOutcome    = "heaped-outcome"
	NegativeOutcome  = "negative-outcome"
	SteepOutcome     = "steep-outcome"
	FewObservations  = "few-observations"
	FewClusters      = "few-clusters"
	WeakFirstStage   = "weak-first-stage"
	SlopeMismatch    = "slope-mismatch"
	DroppedCovariate = "dropped-covariate"
	PublishedBands   = "published-bands"
	NoCovariates     = "covariates-unused"
	Jump             = "jump"
	JumpAllowed      = "jump-allowed"
	ClusterOnRunning = "cluster-on-running"
	CellMeans        = "cell-means"
	SplitClusters    = "split-clusters"
	ManyCategories   = "many-categories"
)

// Warnings are listed in this order. The critical ones change the answer, the
// next put its error in doubt, and the last say what was done.
var (
	critical = []string{SlopeMismatch, Jump, WeakFirstStage}
	ranking  = slices.Concat(critical, []string{
		SuspectCode, CellMeans, PublishedBands, ClusterOnRunning, FewClusters, SplitClusters, ManyCategories,
		FewObservations, SteepOutcome, FileReading, MassPoints,
		JumpAllowed, NegativeOutcome, HeapedOutcome, DroppedRows, DroppedCovariate, NoCovariates,
	})
)

// Warning is one thing that the reader of a result should know.
type Warning struct {
	Code, Message string
	// Effects are those that it concerns; none means all.
	Effects  []string
	Critical bool
}

// List holds each warning once.
type List struct {
	Warnings []Warning
	// Effect is the effect being estimated, to which new warnings are attached.
	Effect string
}

// Add adds a warning about the current effect.
func (l *List) Add(code, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	i := slices.IndexFunc(l.Warnings, func(w Warning) bool { return w.Message == message })
	if i < 0 {
		i, l.Warnings = len(l.Warnings), append(l.Warnings, Warning{Code: code, Message: message, Critical: slices.Contains(critical, code)})
	} else if len(l.Warnings[i].Effects) == 0 {
		return
	}
	if w := &l.Warnings[i]; l.Effect != "" && !slices.Contains(w.Effects, l.Effect) {
		w.Effects = append(w.Effects, l.Effect)
	}
}

// Ranked returns the warnings, gravest first.
func (l *List) Ranked() []Warning {
	return slices.SortedStableFunc(slices.Values(l.Warnings), func(a, b Warning) int {
		return slices.Index(ranking, a.Code) - slices.Index(ranking, b.Code)
	})
}
