package table

import (
	"bufio"
	"context"
	"io"
	"math"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
)

// WriteCSV writes columns, or all if nil, as comma-separated UTF-8 with decimal points. Numbers
// are written as they were read, in full, and an unreadable one as Inf. Columns
// in asText are written as shown, with their value labels and dates, and codes in quotes.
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
		out := bufio.NewWriter(w)
		record := make([]string, len(columns))
		for i, c := range columns {
			record[i] = csvField(t.Columns[c].Name, false)
		}
		_, err = out.WriteString(strings.Join(record, ",") + "\n")
		for row := 0; row < t.Rows && err == nil; row++ {
			for i, c := range columns {
				switch v := numbers[i].Values[row]; {
				case asText[c] && numbers[i].Tick() > 0 && order.Finite(v):
					record[i] = numbers[i].dateText(row)
				case numbers[i].Text || asText[c]:
					cell := t.Cell(row, c)
					record[i] = csvField(cell, numbers[i].Codes || numbers[i].spellsValue(row, cell))
				case math.IsNaN(v):
					record[i] = "NA"
				case math.IsInf(v, 0):
					record[i] = "Inf"
				default:
					record[i] = words.Exact(v)
				}
			}
			_, err = out.WriteString(strings.Join(record, ",") + "\n")
			j.Tick(32 * len(columns))
		}
		return struct{}{}, out.Flush()
	})
	return err
}

// csvField quotes a cell that needs it, or one that must stay text, which encoding/csv cannot do.
func csvField(cell string, isText bool) string {
	if isText || strings.ContainsAny(cell, ",\"\r\n") || strings.HasPrefix(cell, " ") {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}
