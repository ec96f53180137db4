package paper

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/message"
)

// warnOfHeaps says what heaps do to the effects that rest on fitted quantiles.
func warnOfHeaps(m *fit.Model) {
	m.WarnOfHeaps("The published procedure is unreliable on heaps: it takes their steps for kinks, "+
		"and finds quantile and Lorenz effects where there are none.", "Use the robust method.")
}

// solidShare is the size of heap from which a quantile inside it has no usable derivative.
const solidShare = 0.10

// hold says why the τ-quantile, fitted as intercept at the kink, is withheld, if it lies inside a large heap.
func hold(heaps fit.Heaps, l *fit.Local, tau, intercept float64) *message.Message {
	for _, heap := range heaps {
		if heap.Share < solidShare {
			break
		}
		var below, at, all, spread float64
		for b := range l.Blocks() {
			for i := b.Lo; i < b.Hi; i++ {
				k, gap := l.K[i], l.Outcomes[i]-heap.Value
				all += k
				spread += k * math.Abs(gap)
				if gap < 0 {
					below += k
				} else if gap == 0 {
					at += k
				}
			}
		}
		if below < tau*all && tau*all <= below+at || math.Abs(intercept-heap.Value) <= fit.Rounding*spread/all {
			return fit.InsideHeap(heap)
		}
	}
	return nil
}
