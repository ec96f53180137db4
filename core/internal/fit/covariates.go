package fit

import (
	"fmt"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Bounds on the covariates, whose cost grows with the square of their number.
const (
	maxCovariates     = 1000
	maxCovariateCells = 150_000_000
)

// Adjusted returns the same window with the covariates in its least-squares
// fits. A text covariate enters as an indicator for each level but the first.
func (l *Local) Adjusted() (*Local, error) {
	m := l.Model
	if len(m.Sample.Controls) == 0 {
		return l, nil
	}
	if l.adjusted != nil {
		return l.adjusted, nil
	}
	var columns [][]float64
	var names, dropped []string
	for _, c := range m.Sample.Controls {
		levels := []int{0, 0}
		if c.Codes != nil {
			levels = c.Present(l.Lo, l.Hi)
		}
		if n := len(columns) + len(levels) - 1; n > maxCovariates || n*l.Len() > maxCovariateCells || n > l.Len()-l.Gram.Size()-minRows {
			return nil, fmt.Errorf("covariates: with %s they make %s, too many for the window's %s. Drop it, or group its values",
				words.Quote(c.Name), words.Count(n, "column"), words.Count(l.Len(), "row"))
		}
		if c.Codes == nil {
			columns, names = append(columns, append([]float64(nil), l.Cut(c.Values)...)), append(names, words.Quote(c.Name))
			continue
		}
		if len(levels) == 1 {
			dropped = append(dropped, words.Quote(c.Name))
		}
		for _, level := range levels[1:] {
			columns, names = append(columns, c.Indicator(make([]float64, l.Len()), level, l.Lo)), append(names, words.Quote(c.Name+" = "+c.Levels[level]))
			m.Job.Tick(l.Len())
		}
	}
	d, err := l.Window.Design(l.Gram.Basis, columns...)
	if err != nil {
		return nil, m.unfit(l.H, err)
	}
	for _, i := range d.Collinear {
		dropped = append(dropped, names[i])
	}
	if extra := len(dropped) - 2*words.Few; extra > 0 {
		dropped = append(dropped[:2*words.Few], words.Int(extra)+" more")
	}
	if len(dropped) > 0 {
		m.Warnings.Add(notice.DroppedCovariate, "Dropped from the covariates, as constant or collinear with the other terms in the window: %s. The estimate is the same without them.", words.List(dropped, "and"))
	}
	l.adjusted = &Local{Design: d, Outcomes: l.Outcomes, Model: m, plain: l}
	return l.adjusted, nil
}
