package sample

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// countName matches what R, Stata and SQL call a column of counts.
var countName = regexp.MustCompile(`(?i)^_?(n|nobs|n_obs|counts?|cnt|freq|frequency|fw|fweight)$`)

// manyTwins is a number of pairs of identical rows that chance would seldom fail to give: e⁻⁵ is under 1%.
const manyTwins = 5

// warnOfCounts warns of whole weights that seem to count identical rows. Among people whose x and y both repeat,
// some would share the two. In a table of counts none do, unless it has further columns: then the weight's name tells.
// The sample's weights are still as the file has them.
func (d *drawer) warnOfCounts(name string, s *Sample) {
	d.job.Tick(len(s.Weight))
	if slices.ContainsFunc(s.Weight, func(w float64) bool { return w != math.Trunc(w) }) || slices.Max(s.Weight) == 1 {
		return
	}
	isNamed := countName.MatchString(name)
	var sameX, sameY, total float64 // the first two count pairs of rows
	type tally struct{ rows, last int }
	outcomes := map[float64]tally{}
	start := 0 // of the rows with this x
	for i, y := range s.Y {
		d.job.Tick(8)
		if s.X[i] != s.X[start] {
			start = i
		}
		seen := outcomes[y]
		if seen.rows > 0 && seen.last >= start && !isNamed {
			return
		}
		outcomes[y] = tally{seen.rows + 1, i}
		sameX += float64(i - start)
		sameY += float64(seen.rows)
		total += s.Weight[i]
	}
	rows := float64(len(s.Y))
	pairs := rows * (rows - 1) / 2
	if sameX*sameY <= manyTwins*pairs {
		return
	}
	d.warnings.Warn(message.Message{
		Code:     notice.CellMeans,
		Settings: []string{"weights"},
		Cause: fmt.Sprintf("The weights %s look like counts of identical rows, but were read as sampling weights. "+
			"Standard errors rest on %s and not on %s people, so they may be far too large.",
			words.Quote(name), words.Count(len(s.Y), "row"), words.Number(total, 9)),
		Remedy: "If they are counts, repeat each row that many times, with expand in Stata or tidyr::uncount in R, and use no weights.",
	})
}
