package table

import (
	"math"
	"sync"

	"rkdlab/core/internal/rdata"
)

// A coding is haven's value labels, and the values that a column from SPSS declares missing.
type coding struct {
	labels         map[float64]string
	missingNumbers map[float64]bool
	missingTexts   map[string]bool
	// Values from low to high are missing too. Both are NaN if there is no such range.
	low, high float64
}

// lazyCoding reads a vector's coding when it is first needed.
func lazyCoding(d rDecoder, o *rdata.Object) func() *coding {
	return sync.OnceValue(func() *coding {
		c := &coding{labels: map[float64]string{}, missingNumbers: map[float64]bool{}, missingTexts: map[string]bool{}}
		labels := o.Attribute("labels")
		for i := 0; labels.IsNumeric() && i < labels.Len; i++ {
			label := d.name(labels.Attribute("names"), i)
			if label != "" {
				c.labels[labels.Number(i)] = label
			}
		}
		declared := o.Attribute("na_values")
		for i := range declared.Len {
			if declared.IsNumeric() {
				c.missingNumbers[declared.Number(i)] = true
			} else {
				c.missingTexts[d.decode(declared.Text(i))] = true
			}
		}
		c.low, c.high = math.NaN(), math.NaN()
		ends := o.Attribute("na_range")
		if ends.IsNumeric() && ends.Len == 2 {
			c.low, c.high = ends.Number(0), ends.Number(1)
		}
		return c
	})
}

func (c *coding) declaresMissing(value float64) bool {
	return value >= c.low && value <= c.high || len(c.missingNumbers) > 0 && c.missingNumbers[value]
}

// wholeLabels returns the labels that a Stata file could hold.
func (c *coding) wholeLabels() map[int32]string {
	whole := map[int32]string{}
	for value, label := range c.labels {
		if value == float64(int32(value)) {
			whole[int32(value)] = label
		}
	}
	return whole
}
