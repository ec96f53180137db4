// Package notice declares the codes of messages, makes refusals and reasons, and collects the warnings of one estimate.
package notice

import (
	"slices"

	"rkdlab/core/message"
)

// Warnings are listed in this order. The critical ones change the answer, the
// next put its error in doubt, and the last say what was done.
var (
	critical = []string{ModelSyntax, KinkMismatch, SlopeMismatch, Jump, WeakFirstStage}
	ranking  = []string{
		ModelSyntax, KinkMismatch, OtherKink, SlopeMismatch, Jump, WeakFirstStage,
		SuspectCode, CellMeans, PublishedBands, ClusterOnRunning, FewClusters, SplitClusters, ManyCategories,
		FewObservations, SteepOutcome, FileReading, MassPoints,
		JumpAllowed, NegativeOutcome, HeapedOutcome, DroppedRows, DroppedCovariate, NoCovariates,
	}
)

// Warning is one thing that the reader of a result should know.
type Warning struct {
	message.Message
	Critical bool
}

// Flat has the fields of core.Warning, to which it converts.
type Flat struct {
	Code, Message string
	Effects       []string
	Critical      bool
	Settings      []string
	Cause, Remedy string
	Fix           *message.Fix
	Template      string
}

// Flatten returns a copy that shares no memory with the warning.
func (w Warning) Flatten() Flat {
	return Flat{
		w.Code, w.String(), slices.Clone(w.Effects), w.Critical, slices.Clone(w.Settings), w.Cause, w.Remedy, copyFix(w.Fix), w.Template,
	}
}

// List holds each warning once.
type List struct {
	Warnings []Warning
	// Effect is the effect being estimated, to which new warnings are attached.
	Effect string
}

// Warn adds a warning about the current effect.
func (l *List) Warn(m message.Message) {
	l.add(Warning{m, slices.Contains(critical, m.Code)}, saying(m))
}

// WarnOnce is Warn, but keeps the words of any earlier warning with that code and those settings.
func (l *List) WarnOnce(m message.Message) {
	l.add(Warning{m, slices.Contains(critical, m.Code)}, func(old Warning) bool {
		return old.Code == m.Code && slices.Equal(old.Settings, m.Settings)
	})
}

// Alarm is Warn for the grave case of a code that is not always critical.
func (l *List) Alarm(m message.Message) { l.add(Warning{m, true}, saying(m)) }

func saying(m message.Message) func(Warning) bool {
	return func(old Warning) bool { return old.Code == m.Code && old.Cause == m.Cause && old.Remedy == m.Remedy }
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
