package fit

import (
	"slices"

	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

// Kind is what a fitted curve stands for, and so how the outcome's own trend can bend it.
type Kind int

const (
	// Following curves move with the trend, as a quantile or an indicator with the trend removed does.
	Following Kind = iota
	// Average is E[Y | x]. A trend bends it where it carries rows into a cap or a floor.
	Average
	// Variance is Var(Y | x), which bends likewise.
	Variance
	// Fixed is E[Of(Y) | x], where Of cuts the outcome at a fixed value. Any trend bends it.
	Fixed
)

// Shape describes a fitted curve to a method that must know how it bends.
type Shape struct {
	Kind Kind
	// Of is present on a Fixed curve.
	Of func(y float64) float64
	// Threshold is present on an indicator.
	Threshold *Threshold
}

// Describe records the shape of the outcome's fit behind a point that came from Wald.
func (p Point) Describe(shape Shape) {
	for _, term := range p.Value.Terms {
		r, ok := term.Source.(*Regression)
		if ok && !r.Treatment {
			r.Shape = shape
		}
	}
}

// Part is all of a value's fits that share one design and one role. Their weighted sum is the curve whose kink they add to it.
type Part struct {
	Window    *Local
	Treatment bool
	Pieces    []Piece
}

// Piece is one fit in a Part.
type Piece struct {
	Recipe
	Source influence.Source
	// Weight is the multiple of the fit's change of slope that the value holds.
	Weight float64
}

// Parts splits a value whose sources all have a Recipe.
func Parts(v influence.Value) (parts []Part) {
	for _, term := range v.Terms {
		r := term.Source.(interface{ Made() Recipe }).Made()
		i := slices.IndexFunc(parts, func(p Part) bool { return p.Window.Design == r.Window.Design && p.Treatment == r.Treatment })
		if i < 0 {
			i = len(parts)
			parts = append(parts, Part{Window: r.Window, Treatment: r.Treatment})
		}
		weight := term.Contrast[local.Right][1] * r.Window.Scale[local.Right]
		parts[i].Pieces = append(parts[i].Pieces, Piece{r, term.Source, weight})
	}
	return parts
}

// Swept reports whether the outcome's trend alone can bend the part's curve.
func (p Part) Swept() bool {
	return p.has(Fixed) || (p.has(Average) || p.has(Variance)) && len(p.Window.limits()) > 0
}

func (p Part) has(kind Kind) bool {
	return slices.ContainsFunc(p.Pieces, func(piece Piece) bool { return piece.Shape.Kind == kind })
}
