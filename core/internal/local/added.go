package local

// AddedVariance returns what the covariates add to rᵀG⁻¹r at x, which is the variance of
// the fitted curve there if each row's error has the variance 1/k.
func (d *Design) AddedVariance(x float64) float64 {
	side := Right
	if x < 0 {
		side = Left
	}
	var r Curve
	power := 1.0
	for j := range d.Gram.Order + 1 {
		r[side][j] = power
		power *= x / d.Scale[side]
	}
	added := r.Dot(d.solve(r)) - r.Dot(d.Gram.Solve(r))
	for _, c := range d.covariates {
		loading := r.Dot(c.explained)
		added += loading * loading
	}
	return added
}
