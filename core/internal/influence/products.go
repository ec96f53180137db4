package influence

import "rkdlab/core/internal/job"

// A panel is four rows of three columns, laid out so that one pointer reaches them all.
type panel [4][3]float64

// products accumulates the inner products of n columns. Tiles of three by three
// use each load thrice, which mat.SymOuterK's loops do not in WebAssembly.
type products struct {
	job    *job.Job
	n      int
	sums   []float64 // the upper triangle of an n-by-n matrix
	panels [][]panel // by group of three columns
}

func newProducts(j *job.Job, n int) *products {
	return &products{j, n, make([]float64, n*n), make([][]panel, (n+2)/3)}
}

// add adds a block of rows.
func (p *products) add(columns [][]float64) {
	rows := len(columns[0])
	for g := range p.panels {
		p.panels[g] = append(p.panels[g][:0], make([]panel, (rows+3)/4)...)
	}
	for c, column := range columns {
		pack(p.panels[c/3], c%3, column)
	}
	for g, a := range p.panels {
		for h := g; h < len(p.panels); h++ {
			for k, sum := range tile(a, p.panels[h]) {
				if r, c := 3*g+k/3, 3*h+k%3; r <= c && c < p.n {
					p.sums[r*p.n+c] += sum
				}
			}
			p.job.Tick(rows)
		}
	}
}

//go:noinline
func pack(panels []panel, slot int, column []float64) {
	for i, v := range column {
		panels[i>>2][i&3][slot] = v
	}
}

func tile(left, right []panel) [9]float64 {
	var s0, s1, s2, s3, s4, s5, s6, s7, s8 float64
	right = right[:len(left)]
	for i := range left {
		a, b := &left[i], &right[i]
		x, y, z := b[0][0], b[0][1], b[0][2]
		s0, s1, s2 = s0+a[0][0]*x, s1+a[0][0]*y, s2+a[0][0]*z
		s3, s4, s5 = s3+a[0][1]*x, s4+a[0][1]*y, s5+a[0][1]*z
		s6, s7, s8 = s6+a[0][2]*x, s7+a[0][2]*y, s8+a[0][2]*z
		x, y, z = b[1][0], b[1][1], b[1][2]
		s0, s1, s2 = s0+a[1][0]*x, s1+a[1][0]*y, s2+a[1][0]*z
		s3, s4, s5 = s3+a[1][1]*x, s4+a[1][1]*y, s5+a[1][1]*z
		s6, s7, s8 = s6+a[1][2]*x, s7+a[1][2]*y, s8+a[1][2]*z
		x, y, z = b[2][0], b[2][1], b[2][2]
		s0, s1, s2 = s0+a[2][0]*x, s1+a[2][0]*y, s2+a[2][0]*z
		s3, s4, s5 = s3+a[2][1]*x, s4+a[2][1]*y, s5+a[2][1]*z
		s6, s7, s8 = s6+a[2][2]*x, s7+a[2][2]*y, s8+a[2][2]*z
		x, y, z = b[3][0], b[3][1], b[3][2]
		s0, s1, s2 = s0+a[3][0]*x, s1+a[3][0]*y, s2+a[3][0]*z
		s3, s4, s5 = s3+a[3][1]*x, s4+a[3][1]*y, s5+a[3][1]*z
		s6, s7, s8 = s6+a[3][2]*x, s7+a[3][2]*y, s8+a[3][2]*z
	}
	return [9]float64{s0, s1, s2, s3, s4, s5, s6, s7, s8}
}
