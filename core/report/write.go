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

// Result writes an estimate as "text", "json", "csv", "latex" or "markdown".
func Result(r *core.Result, format string) ([]byte, error) {
	return render(r, format, map[string]func(*bytes.Buffer, *core.Result){
		"text": resultText, "csv": resultCSV, "latex": resultLaTeX, "markdown": resultMarkdown,
	})
}

// Checks writes the checks of a design as "text" or "json".
func Checks(r *diagnose.Report, format string) ([]byte, error) {
	return render(r, format, map[string]func(*bytes.Buffer, *diagnose.Report){"text": checksText})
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
