package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/words"
	"rkdlab/core/simulate"
)

// Result writes an estimate as "text" or "markdown", with its readings; as a [Table]
// in "latex" or "html"; or as "json" or "csv". "plot" is the scatter's bins and curves as CSV.
func Result(r *core.Result, format string) ([]byte, error) {
	writers := writersOf(func(r *core.Result) sheet { return newTabulator(Alone(r), TableOptions{}).sheet() })
	writers["text"], writers["markdown"], writers["csv"], writers["plot"] = resultText, resultMarkdown, resultCSV, plotCSV
	return render(r, format, writers)
}

// Table writes a comparison as a table for a paper, in "text", "markdown", "html" or "latex".
// In "csv" and "json" it has every effect, per unit of the treatment, whatever the options.
func Table(c *core.Comparison, format string, options TableOptions) ([]byte, error) {
	if err := options.check(c); err != nil {
		return nil, err
	}
	writers := writersOf(func(c *core.Comparison) sheet { return newTabulator(c, options).sheet() })
	writers["csv"] = comparisonCSV
	return render(c, format, writers)
}

// Checks writes the checks of a design as "text", with their readings; as a table
// in "markdown", "html" or "latex"; or as "json" or "csv".
func Checks(r *diagnose.Report, format string) ([]byte, error) {
	writers := writersOf(checksSheet)
	writers["text"], writers["csv"] = checksText, checksCSV
	return render(r, format, writers)
}

// writersOf returns a writer for each format of a value's table.
func writersOf[T any](table func(T) sheet) map[string]func(*bytes.Buffer, T) {
	writers := map[string]func(*bytes.Buffer, T){}
	for format, write := range sheetWriters {
		writers[format] = func(out *bytes.Buffer, value T) { write(out, table(value)) }
	}
	return writers
}

// Simulation writes a Monte Carlo study as "text" or "json".
func Simulation(s *simulate.Summary, format string) ([]byte, error) {
	return render(s, format, map[string]func(*bytes.Buffer, *simulate.Summary){"text": simulationText})
}

func render[T any](value T, format string, writers map[string]func(*bytes.Buffer, T)) ([]byte, error) {
	var out bytes.Buffer
	if write, ok := writers[format]; ok {
		write(&out, value)
		return out.Bytes(), nil
	}
	if format != "json" {
		return nil, fmt.Errorf("the format %s is unknown: use %s", words.Quote(format), words.List(append(slices.Sorted(maps.Keys(writers)), "json"), "or"))
	}
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return out.Bytes(), err
}
