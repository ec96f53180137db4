package reading

import (
	"slices"
	"strings"

	"rkdlab/core/internal/words"
)

// Sentences joins those that are not empty.
func Sentences(parts ...string) string { return strings.Join(NonEmpty(parts), " ") }

// NonEmpty returns a copy without the empty texts.
func NonEmpty(texts []string) []string {
	return slices.DeleteFunc(append([]string{}, texts...), func(text string) bool { return text == "" })
}

// AppendNew appends a text unless the list has it.
func AppendNew(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func quotedList(titles []string) string {
	for i, title := range titles {
		titles[i] = `"` + title + `"`
	}
	return words.List(titles, "and")
}
