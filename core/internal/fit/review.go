package fit

import (
	"fmt"
	"math"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

const (
	// fewClusters is the number under which their variance is unreliable.
	fewClusters = 30
	// fewValues of x on a side leave the fit's shape between them untested.
	fewValues = 25
	// A heap in x holds heapExcess times the rows of an average value.
	heapExcess = 4
	// fewStretches is the most clusters that are taken for the running variable
	// under another name. Past it they are likelier to be units whose x is fixed.
	fewStretches = 100
)

// Review refuses or warns of what the mean's window shows about the whole design, and finds its heaps and its policy.
func (l *Local) Review() error {
	m := l.Model
	if least, most := order.Range(m.Job, l.Outcomes); least == most {
		cause := fmt.Sprintf("The outcome %s is constant within the bandwidth %s.", words.Quote(m.Spec.Outcome), words.Number(l.H, 6))
		return notice.Refuse(notice.ConstantColumn, cause, "Widen the bandwidth or choose another column.", "outcome")
	}
	m.Heaps = l.findHeaps()
	m.Policy = l.readPolicy()
	m.warnIfMisplaced()
	l.warnOfJumps()
	l.warnOfJumpAtLimit()
	l.warnOfMassPoints()
	l.warnIfClusteredOnRunning()
	m.warnIfSmall(m.findLone(l.Span).span)
	return nil
}

// warnOfMassPoints warns of few values of x, or of one that is heaped within half a bandwidth of the kink.
func (l *Local) warnOfMassPoints() {
	m := l.Model
	x := l.Cut(m.Sample.X)
	var distinct [2]int
	var heap float64
	var heaped, run int
	for b := range l.Blocks() {
		for i := b.Lo; i < b.Hi; i++ {
			run++
			if i == 0 || x[i] != x[i-1] {
				distinct[b.Side]++
				run = 1
			}
			if run > heaped && math.Abs(x[i]) <= l.H/2 {
				heap, heaped = x[i], run
			}
		}
	}
	values, share := distinct[local.Left]+distinct[local.Right], float64(heaped)/float64(len(x))
	switch {
	case heaped >= heapRows && share > heapShare && share > heapExcess/float64(values):
		m.Warnings.Warn(m.Named(message.Message{
			Code:     notice.MassPoints,
			Settings: []string{"running"},
			Cause: fmt.Sprintf("%s of the window's rows have %s at %s, near the kink. Such rows often differ from their neighbours.",
				words.Percent(share), naming.Running, words.Number(m.Sample.Kink+heap, 9)),
			Remedy: "Compare the estimate without them, by a donut or a filter.",
		}))
	case min(distinct[local.Left], distinct[local.Right]) < fewValues && 5*values <= 4*len(x):
		m.Warnings.Warn(m.Named(message.Message{
			Code:     notice.MassPoints,
			Settings: []string{"running"},
			Cause: fmt.Sprintf("The window's %s hold only %s of %s. The fit leans on its shape between them.",
				words.Count(len(x), "row"), words.Count(values, "distinct value"), naming.Running),
			Remedy: "Compare orders and bandwidths.",
		}))
	}
}

func (l *Local) warnIfClusteredOnRunning() {
	if m := l.Model; m.Sample.Groups != nil && (m.Spec.Cluster == m.Spec.Running || l.clustersAreStretches()) {
		m.Warnings.Warn(message.Message{
			Code:     notice.ClusterOnRunning,
			Settings: []string{"cluster"},
			Cause: fmt.Sprintf("The clusters of %s are values of the running variable. That does not guard against a wrong curve, "+
				"and makes intervals too short (Kolesár and Rothe 2018).", words.Quote(m.Spec.Cluster)),
			Remedy: "Cluster on the unit that was sampled, or not at all.",
		})
	}
}

// clustersAreStretches reports whether each of a few clusters is all the rows in one stretch of x.
func (l *Local) clustersAreStretches() bool {
	m, stretches := l.Model, 1
	for i := l.Lo + 1; i < l.Hi; i++ {
		if m.Sample.Groups[i] != m.Sample.Groups[i-1] {
			stretches++
			if m.Sample.X[i] == m.Sample.X[i-1] || stretches > fewStretches {
				return false
			}
		}
	}
	_, clusters := influence.Clusters(m.Sample.Groups, l.Span)
	return clusters == stretches && clusters < l.Len()
}

// WarnIfCells warns that the rows may be cell means, if they are weighted and no two share an x.
func (m *Model) WarnIfCells() {
	if m.Sample.Weight == nil {
		return
	}
	for i := 1; i < len(m.Sample.X); i++ {
		if m.Sample.X[i] == m.Sample.X[i-1] {
			return
		}
	}
	m.Warnings.Warn(m.Named(message.Message{
		Code:     notice.CellMeans,
		Settings: []string{"weights"},
		Cause: fmt.Sprintf("The rows are weighted, with one for each value of %s, so they may be means of cells. If so, "+
			"only the mean effect is about people; the others describe the cells, and need the individual rows.",
			naming.Running),
	}))
}

// WarnIfSmall warns of a window with few rows or clusters.
func (l *Local) WarnIfSmall() { l.Model.warnIfSmall(l.Span) }

func (m *Model) warnIfSmall(span local.Span) {
	for side, name := range local.SideNames {
		if n := span.Rows(side); n < bandwidth.FloorRows {
			m.Warnings.Warn(message.Message{
				Code:     notice.FewObservations,
				Settings: []string{"bandwidth"},
				Cause: fmt.Sprintf("The window has only %s on the %s. Bands assume more and may be too narrow.",
					words.Count(n, "row"), name),
				Remedy: "Use a wider bandwidth or more data.",
			})
		}
	}
	if m.Sample.Groups != nil {
		if _, n := influence.Clusters(m.Sample.Groups, span); n < fewClusters {
			m.Warnings.Warn(message.Message{
				Code:     notice.FewClusters,
				Settings: []string{"cluster"},
				Cause: fmt.Sprintf("The window has only %s of %s. With fewer than %d, standard errors tend to be too small.",
					words.Count(n, "cluster"), words.Quote(m.Spec.Cluster), fewClusters),
				Remedy: "Read the bands as optimistic.",
			})
		}
	}
}
