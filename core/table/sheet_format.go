package table

import "strings"

// isBuiltInDate knows the numbered formats that show a date (ECMA-376, 18.8.30). Those left out
// between them show only a time: 18 to 21, 32, 33 and 45 to 47, and in most locales 34 and 35.
func isBuiltInDate(id int) bool {
	return id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
}

// showsDate reports whether a format has a year, a month or a day. Beside hours or seconds, m is minutes.
func showsDate(code string) bool {
	letters, elapsed := formatLetters(strings.ToLower(code))
	letters = strings.ReplaceAll(letters, "am/pm", "h")
	isTime := strings.ContainsAny(letters, "hs")
	return !elapsed && (strings.ContainsAny(letters, "dy") || strings.Contains(letters, "mmm") || strings.Contains(letters, "m") && !isTime)
}

// formatLetters returns what is outside a format's quotes, brackets and escapes, and whether it counts elapsed time, as [h] does.
func formatLetters(code string) (letters string, elapsed bool) {
	var outside strings.Builder
	for code != "" {
		first := code[0]
		code = code[1:]
		switch first {
		case '\\', '_', '*':
			code = code[min(1, len(code)):]
			outside.WriteByte(' ')
		case '"':
			_, code, _ = strings.Cut(code, `"`)
			outside.WriteByte(' ')
		case '[':
			var inside string
			inside, code, _ = strings.Cut(code, "]")
			elapsed = elapsed || inside != "" && strings.Trim(inside, "hms") == ""
		default:
			outside.WriteByte(first)
		}
	}
	return outside.String(), elapsed
}
