package table

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// findName finds one of a file's tables. Case and spaces are ignored if no name is spelled so.
func findName(names []string, wanted string) int {
	exact := slices.Index(names, wanted)
	if exact >= 0 {
		return exact
	}
	return slices.IndexFunc(names, func(name string) bool { return fold(name) == fold(wanted) })
}

// listNames quotes the first names, and counts the rest.
func listNames(names []string, last string) string {
	var listed []string
	for _, name := range names[:min(len(names), listedColumns)] {
		listed = append(listed, words.Quote(name))
	}
	if len(names) > len(listed) {
		listed = append(listed, words.Int(len(names)-len(listed))+" more")
	}
	return words.List(listed, last)
}

func unknownPart(holder, wanted string, names []string) error {
	cause := fmt.Sprintf("The %s has no table that matches %s.", holder, words.Quote(wanted))
	return notice.Refuse(notice.UnknownSheet, cause, fmt.Sprintf("Choose %s.", listNames(names, "or")), "sheet")
}

// inPart says which of a file's tables a refusal is about. Another may be the remedy.
func inPart(err error, name string, names []string) error {
	refusal := notice.AsRefusal(err)
	refusal.Cause = fmt.Sprintf("%s cannot be read. %s", words.Quote(name), refusal.Cause)
	if len(names) > 1 && !slices.Contains(refusal.Settings, "sheet") {
		refusal.Cause += fmt.Sprintf(" The file has %s.", listNames(names, "and"))
		refusal.Settings = slices.Concat([]string{"sheet"}, refusal.Settings)
	}
	return refusal
}

func (r *Reading) cautionOfChoice(holder, read string, names []string) {
	cause := fmt.Sprintf("The %s holds %s, and %s was read.", holder, listNames(names, "and"), words.Quote(read))
	r.caution(cause, "Choose the sheet to confirm or change that.", "sheet")
}
