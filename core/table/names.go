package table

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// listedColumns is how many names a message lists.
const listedColumns = 12

// Find returns the position of a column. Case, stray spaces and a leading # are
// ignored when only one column then matches.
func (t *Table) Find(name string) (int, error) {
	var names, alike []string
	found, wanted := -1, foldName(name)
	for i, c := range t.Columns {
		if c.Name == name {
			return i, nil
		}
		if foldName(c.Name) == wanted {
			found, alike = i, append(alike, words.Quote(c.Name))
		}
		names = append(names, c.Name)
	}
	if len(alike) == 1 {
		return found, nil
	}
	if len(alike) > 1 {
		cause := fmt.Sprintf("%s could be the column %s.", words.Quote(name), words.List(alike, "or"))
		return 0, notice.Refuse(notice.AmbiguousColumn, cause, "Spell it exactly.")
	}
	cause := fmt.Sprintf("There is no column %s.", words.Quote(name))
	remedy := strings.TrimSpace(words.Suggest(name, names) + " The file has " + listNames(names, "and") + ".")
	return 0, notice.Refuse(notice.UnknownColumn, cause, remedy)
}

func fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

func foldName(name string) string { return cmp.Or(fold(strings.TrimPrefix(name, "#")), fold(name)) }

// tidy trims a header, removes invisible marks, and makes each line break or odd space a plain one.
func tidy(name string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '\uFEFF' || r == '\u200B':
			return -1
		case unicode.IsSpace(r) || unicode.IsControl(r):
			return ' '
		}
		return r
	}, strings.ReplaceAll(name, "\r\n", " ")))
}

// repairNames gives every column a name of its own. The first of a repeated name keeps it.
func (t *Table) repairNames() {
	taken, seen := map[string]bool{}, map[string]bool{}
	for i := range t.Columns {
		t.Columns[i].Name = tidy(t.Columns[i].Name)
		taken[t.Columns[i].Name] = true
	}
	var renamed []string
	suffix := map[string]int{}
	for i := range t.Columns {
		name := t.Columns[i].Name
		if name != "" && !seen[name] {
			seen[name] = true
			continue
		}
		stem, fresh := name, name
		if name == "" {
			stem = fmt.Sprintf("column%d", i+1)
			fresh = stem
		}
		for taken[fresh] {
			suffix[stem]++
			fresh = fmt.Sprintf("%s_%d", stem, suffix[stem]+1)
		}
		taken[fresh], t.Columns[i].Name = true, fresh
		if name != "" && len(renamed) < words.Few {
			renamed = append(renamed, fmt.Sprintf("%s (column %d) is %s", words.Quote(name), i+1, words.Quote(fresh)))
		}
	}
	if len(renamed) > 0 {
		t.Reading.caution(fmt.Sprintf("The header repeats names. The first column keeps each, and %s.", words.List(renamed, "and")), "")
	}
}
