package table

import (
	"context"
	"encoding/csv"
	"io"
	"math"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// WriteCSV writes columns, or all if nil, as comma-separated UTF-8 with decimal points. Numbers
// are written as they were read, in full, and an unreadable one as Inf. Columns
// in asText are written as shown, with their value labels.
func (t *Table) WriteCSV(ctx context.Context, w io.Writer, columns []int, asText map[int]bool) error {
	if columns == nil {
		for i := range t.Columns {
			columns = append(columns, i)
		}
	}
	_, err := job.Run(ctx, func(j *job.Job) (struct{}, error) {
		numbers, err := t.Numbers(j.Context(), columns...)
		if err != nil {
			return struct{}{}, err
		}
		out := csv.NewWriter(w)
		record := make([]string, len(columns))
		for i, c := range columns {
			record[i] = t.Columns[c].Name
		}
		err = out.Write(record)
		for row := 0; row < t.Rows && err == nil; row++ {
			for i, c := range columns {
				switch v := numbers[i].Values[row]; {
				case numbers[i].Text || asText[c]:
					record[i] = t.Cell(row, c)
				case math.IsNaN(v):
					record[i] = "NA"
				case math.IsInf(v, 0):
					record[i] = "Inf"
				default:
					record[i] = words.Exact(v)
				}
			}
			err = out.Write(record)
			j.Tick(32 * len(columns))
		}
		out.Flush()
		return struct{}{}, out.Error()
	})
	return err
}
