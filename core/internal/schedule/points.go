package schedule

import (
	"slices"
	"sort"
)

// points are rows in order of the running variable x, with their treatment b.
type points struct{ x, b []float64 }

func (p points) len() int { return len(p.x) }

func (p points) cut(lo, hi int) points { return points{p.x[lo:hi], p.b[lo:hi]} }

func (p *points) add(x, b float64) {
	p.x = append(p.x, x)
	p.b = append(p.b, b)
}

// search returns the first row at x or beyond.
func (p points) search(x float64) int { return sort.SearchFloat64s(p.x, x) }

// bulk is the 10–90 range.
func (p points) bulk() float64 { return p.x[p.len()*9/10] - p.x[p.len()/10] }

func (p points) width() float64 { return p.x[p.len()-1] - p.x[0] }

// thin returns at most so many rows, evenly spaced in rank.
func (p points) thin(most int) points {
	if p.len() <= most {
		return p
	}
	few := points{make([]float64, most), make([]float64, most)}
	for i := range most {
		row := int((float64(i) + 0.5) * float64(p.len()) / float64(most))
		few.x[i] = p.x[row]
		few.b[i] = p.b[row]
	}
	return few
}

// spread returns up to twice so many rows: evenly spaced in rank, and closer where rows are sparse, so that thin tails keep their pieces.
func (p points) spread(most int) points {
	if p.len() <= 2*most {
		return p
	}
	stride := p.len() / most
	reach := p.width() / float64(most)
	var few points
	for row := 0; row < p.len(); {
		few.add(p.x[row], p.b[row])
		ahead := p.cut(row+1, min(p.len(), row+stride))
		row += 1 + ahead.search(p.x[row]+reach)
	}
	return few
}

// distinct counts the different values in sorted x.
func distinct(x []float64) int {
	count := min(1, len(x))
	for i := 1; i < len(x); i++ {
		if x[i] != x[i-1] {
			count++
		}
	}
	return count
}

// median takes the upper of two middle values, so that it is always one of the values.
func median(values []float64) float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}

func square(v float64) float64 { return v * v }
