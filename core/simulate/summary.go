package simulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"rkdlab/core"
)

// Figure is an average over samples, with its Monte Carlo standard error.
type Figure struct {
	Value float64 `json:"value"`
	Error float64 `json:"error"`
}

// EffectSummary describes one effect over the samples that gave any of its points.
type EffectSummary struct {
	Name    string `json:"name"`
	Samples int    `json:"samples"`
	// Coverage is the share of samples whose band holds the true effect at every point given.
	Coverage Figure `json:"coverage"`
	// SetCoverage is the same for the Anderson–Rubin set, over the samples that have one.
	SetCoverage *Figure `json:"setCoverage,omitempty"`
	// Withheld is the share of those samples' points that are withheld.
	Withheld float64 `json:"withheld"`
	// HalfWidth is the band's, averaged over the grid.
	HalfWidth       Figure  `json:"halfWidth"`
	MedianBandwidth float64 `json:"medianBandwidth"`
	// Rejections is the share of samples with p ≤ 1 − level, by test.
	Rejections map[string]Figure `json:"rejections"`
	Points     []PointSummary    `json:"points"`
}

// PointSummary describes one point of the grid. The distribution effect is held
// against the truth at each sample's own y; At and Truth are then averages.
type PointSummary struct {
	At    *float64 `json:"at"`
	Truth float64  `json:"truth"`
	Bias  Figure   `json:"bias"`
	RMSE  Figure   `json:"rmse"`
}

func (d Design) summarise(name string, effects []core.Effect, alpha float64) EffectSummary {
	s := EffectSummary{Name: name, Samples: len(effects), Rejections: map[string]Figure{}}
	if len(effects) < 2 {
		return s
	}
	var covered, inSet, widths, bandwidths []float64
	truths := make([][]float64, len(effects))
	rejected := map[string][]float64{}
	for i, e := range effects {
		truths[i] = d.Truths(e)
		inside := true
		var width, given float64
		for k, p := range e.Points {
			if p.Band == nil {
				continue
			}
			inside = inside && covers(*p.Band, truths[i][k])
			width += (p.Band[1] - p.Band[0]) / 2
			given++
			bandwidths = append(bandwidths, p.Bandwidth)
		}
		covered = append(covered, indicator(inside))
		widths = append(widths, width/given)
		s.Withheld += (1 - given/float64(len(e.Points))) / float64(len(effects))
		if e.AndersonRubin != nil {
			inSet = append(inSet, indicator(holds(e.AndersonRubin, truths[i][0])))
		}
		for test, t := range map[string]*core.Test{
			"significance": e.Tests.Significance, "homogeneity": e.Tests.Homogeneity,
			"nonnegative": e.Tests.Nonnegative, "nonpositive": e.Tests.Nonpositive,
		} {
			if t != nil {
				rejected[test] = append(rejected[test], indicator(t.P <= alpha))
			}
		}
	}
	slices.Sort(bandwidths)
	s.Coverage = average(covered)
	s.HalfWidth = average(widths)
	s.MedianBandwidth = bandwidths[len(bandwidths)/2]
	for test, outcomes := range rejected {
		if len(outcomes) > 1 { // one sample gives no standard error
			s.Rejections[test] = average(outcomes)
		}
	}
	if len(inSet) > 1 {
		s.SetCoverage = new(average(inSet))
	}
	s.Points = summarisePoints(effects, truths)
	return s
}

// summarisePoints describes each point that two samples give. A sample with merged points has another grid, and is left out.
func summarisePoints(effects []core.Effect, truths [][]float64) (points []PointSummary) {
	size := len(slices.MaxFunc(truths, func(a, b []float64) int { return len(a) - len(b) }))
	for k := range size {
		var at, truth, errs, squares []float64
		for i, e := range effects {
			if len(e.Points) < size || e.Points[k].Estimate == nil {
				continue
			}
			miss := *e.Points[k].Estimate - truths[i][k]
			truth = append(truth, truths[i][k])
			errs = append(errs, miss)
			squares = append(squares, miss*miss)
			if e.Points[k].At != nil {
				at = append(at, *e.Points[k].At)
			}
		}
		if len(errs) < 2 {
			continue
		}
		mse := average(squares)
		rmse := math.Sqrt(mse.Value)
		s := PointSummary{Truth: exactMean(truth), Bias: average(errs), RMSE: Figure{rmse, mse.Error / (2 * rmse)}}
		if at != nil {
			s.At = new(exactMean(at))
		}
		points = append(points, s)
	}
	return points
}

func average(values []float64) Figure {
	mean, sd := stat.MeanStdDev(values, nil)
	return Figure{mean, sd / math.Sqrt(float64(len(values)))}
}

// exactMean sums about the first value, so that equal values keep every digit.
func exactMean(values []float64) float64 {
	shift := 0.0
	for _, v := range values {
		shift += (v - values[0]) / float64(len(values))
	}
	return values[0] + shift
}

func holds(set *core.ConfidenceSet, value float64) bool {
	return set.Bounds == nil || covers(*set.Bounds, value) == (set.Shape == "between")
}

func indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func covers(ends [2]float64, truth float64) bool { return ends[0] <= truth && truth <= ends[1] }
