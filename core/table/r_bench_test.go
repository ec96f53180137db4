package table

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// millionRows returns one table of two doubles, an integer and a string, as saveRDS and as write.csv with gzip store it.
func millionRows() (rds, csv []byte) {
	const rows = 1_000_000
	const integer, double, text, frame, attribute, symbol, null = 13, 14, 16, 0x313, 0x402, 1, 254
	chars := func(s string) []byte { return append(xdr(0x40009, int32(len(s))), s...) }
	y, x, age, state := xdr(double, rows), xdr(double, rows), xdr(integer, rows), xdr(text, rows)
	var lines strings.Builder
	lines.WriteString("y,x,age,state\n")
	random := rand.New(rand.NewPCG(1, 2))
	for range rows {
		outcome, running := random.NormFloat64(), random.Float64()
		years, name := 18+random.Int32N(50), fmt.Sprint("state ", random.IntN(50))
		y = must(binary.Append(y, binary.BigEndian, outcome))
		x = must(binary.Append(x, binary.BigEndian, running))
		age = append(age, xdr(years)...)
		state = append(state, chars(name)...)
		fmt.Fprintf(&lines, "%.15g,%.15g,%d,%q\n", outcome, running, years, name)
	}
	names := slices.Concat(xdr(attribute, symbol), chars("names"), xdr(text, 4), chars("y"), chars("x"), chars("age"), chars("state"))
	class := slices.Concat(xdr(attribute, symbol), chars("class"), xdr(text, 1), chars("data.frame"))
	whole := rdsOf(xdr(frame, 4), y, x, age, state, names, class, xdr(null))
	return []byte(gzipped(string(whole))), []byte(gzipped(lines.String()))
}

// BenchmarkMillionRows reads a file and all its columns. The target for rds is twice the time of csv.gz.
func BenchmarkMillionRows(b *testing.B) {
	rds, csv := millionRows()
	for name, data := range map[string][]byte{"rds": rds, "csv.gz": csv} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				table := must(Read(b.Context(), data, Options{}))
				must(table.Numbers(b.Context(), 0, 1, 2, 3))
				must(table.Categories(b.Context(), 3))
			}
		})
	}
}
