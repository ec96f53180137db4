package report

import (
	"cmp"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/table"
)

// Command returns the rkd command, for a POSIX shell, that estimates a spec on a file read with these options.
func Command(file string, options table.Options, spec core.Spec) string {
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	parts := []string{"rkd", "estimate", shellWord(file)}
	add := func(flag, value string) {
		if value != "" {
			parts = append(parts, "--"+flag+"="+shellWord(value))
		}
	}
	texts, defaults := spec.Texts(), analysis.FindMethod(spec.Method).Defaults
	for _, setting := range core.Settings() {
		for _, text := range texts[setting.Key] {
			if text != cmp.Or(defaults[setting.Key], setting.Default) {
				add(setting.Flag, text)
			}
		}
	}
	add("sheet", options.Sheet)
	add("separator", options.Separator)
	add("decimal", options.Decimal)
	add("encoding", options.Encoding)
	if options.Header != 0 {
		add("header", strconv.Itoa(options.Header))
	}
	return strings.Join(parts, " ")
}

const shellSafe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,/-"

func shellWord(text string) string {
	if text != "" && strings.Trim(text, shellSafe) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
