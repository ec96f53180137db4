package tabulate

import (
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// Check refuses options that a comparison cannot meet.
func Check(c *core.Comparison, o Options) error {
	keys := reading.EffectNames(c)
	if keys == nil {
		return notice.Refuse(notice.NoResult, "The comparison has no result to put in a table.", "")
	}
	for _, p := range reading.OtherPanels(c) {
		keys = append(keys, p.Key)
	}
	t := newTabulator(c, o)
	for _, key := range t.style.Panels {
		if !slices.Contains(keys, key) {
			return notice.Refuse(notice.UnknownPanel, "The table has no panel "+words.Quote(key)+".",
				"Use "+words.List(keys, "or")+", or estimate that effect too.")
		}
	}
	if t.has(reading.ChecksPanel) && len(o.Checks) != len(c.Columns) {
		cause := "The panel of checks needs those of each of the " + words.Count(len(c.Columns), "column") + "."
		return notice.Refuse(notice.MissingChecks, cause, "Run them first.")
	}
	return t.style.Check()
}

// StyleWarnings say where a style that has passed [Check] does not do what its user meant.
func StyleWarnings(c *core.Comparison, o Options) (warnings []message.Message) {
	t := newTabulator(c, o)
	if t.roundsAnErrorAway() {
		warnings = append(warnings, message.Message{
			Code: notice.FewDecimals, Settings: []string{"decimals"},
			Cause:  "With " + words.Count(*t.style.Decimals, "decimal") + ", a standard error prints as zero.",
			Remedy: "Use more, or give effects for a larger step in the treatment.",
		})
	}
	for _, text := range reading.UnusedNames(c, t.style.Names) {
		warnings = append(warnings, message.Message{
			Code: notice.UnusedName, Settings: []string{"names"},
			Cause:  "The table has a name for " + words.Quote(text) + ", which it never prints.",
			Remedy: "Spell it as the settings do, or leave it out.",
		})
	}
	return warnings
}

func (t tabulator) roundsAnErrorAway() bool {
	for _, name := range t.shownEffects() {
		for _, e := range t.entriesOf(name) {
			if t.style.Decimals != nil && e != nil && e.format(leastError(e.Effect)) == e.format(0) {
				return true
			}
		}
	}
	return false
}

// LaTeXWarnings name the characters of a sheet that pdfLaTeX cannot set.
func LaTeXWarnings(s typeset.Sheet) []message.Message {
	const mostShown = 12
	characters := typeset.Unsettable(s)
	if characters == nil {
		return nil
	}
	shown := strings.Join(strings.Split(string(characters[:min(len(characters), mostShown)]), ""), " ")
	if len(characters) > mostShown {
		shown += " and more"
	}
	return []message.Message{{
		Code:   notice.LaTeXCharacter,
		Cause:  "pdfLaTeX cannot set " + shown + ", and will print code points in their place.",
		Remedy: "Compile with XeLaTeX or LuaLaTeX and a font that has them, or use other names.",
	}}
}
