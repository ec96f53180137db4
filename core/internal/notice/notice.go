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
	w := Warning{Code: code, Message: fmt.Sprintf(format, args...), Critical: slices.Contains(critical, code)}
	l.add(w, func(old Warning) bool { return old.Message == w.Message })
}

// AddOnce is Add, but keeps the words of any earlier warning with that code.
func (l *List) AddOnce(code, format string, args ...any) {
	w := Warning{Code: code, Message: fmt.Sprintf(format, args...), Critical: slices.Contains(critical, code)}
	l.add(w, func(old Warning) bool { return old.Code == code })
}

// AddCritical is Add for the grave case of a code that is not always critical.
func (l *List) AddCritical(code, format string, args ...any) {
	w := Warning{Code: code, Message: fmt.Sprintf(format, args...), Critical: true}
	l.add(w, func(old Warning) bool { return old.Message == w.Message })
}

func (l *List) add(w Warning, same func(Warning) bool) {
	i := slices.IndexFunc(l.Warnings, same)
	if i < 0 {
		i = len(l.Warnings)
		l.Warnings = append(l.Warnings, w)
	} else if len(l.Warnings[i].Effects) == 0 {
		return
	}
	kept := &l.Warnings[i]
	if l.Effect != "" && !slices.Contains(kept.Effects, l.Effect) {
		kept.Effects = append(kept.Effects, l.Effect)
	}
}

// Ranked returns the warnings, gravest first.
func (l *List) Ranked() []Warning {
	return slices.SortedStableFunc(slices.Values(l.Warnings), func(a, b Warning) int { return a.rank() - b.rank() })
}

func (w Warning) rank() int {
	if w.Critical {
		return slices.Index(ranking, w.Code)
	}
	return len(ranking) + slices.Index(ranking, w.Code)
}
